"""The fixed words that foliotab prints, by language."""

from typing import NamedTuple


class Words(NamedTuple):
    table: str
    continued: str
    page: str
    list_of_tables: str
    carried_forward: str
    brought_forward: str
    total: str
    subtotal: str
    page_total: str
    columns: str


LANGUAGES = {
    "en": Words(
        "Table",
        "(continued)",
        "Page {page} of {pages}",
        "List of tables",
        "Carried forward",
        "Brought forward",
        "Total",
        "Total {group}",
        "Page total",
        "Columns {columns} of {count}",
    ),
    "de": Words(
        "Tabelle",
        "(Fortsetzung)",
        "Seite {page} von {pages}",
        "Tabellenverzeichnis",
        "Übertrag",
        "Übertrag",
        "Gesamt",
        "Summe {group}",
        "Seitensumme",
        "Spalten {columns} von {count}",
    ),
    "fr": Words(
        "Tableau",
        "(suite)",
        "Page {page} sur {pages}",
        "Liste des tableaux",
        "À reporter",
        "Report",
        "Total",
        "Total {group}",
        "Total de la page",
        "Colonnes {columns} sur {count}",
    ),
    "es": Words(
        "Tabla",
        "(continuación)",
        "Página {page} de {pages}",
        "Índice de tablas",
        "Suma y sigue",
        "Suma anterior",
        "Total",
        "Total {group}",
        "Total de la página",
        "Columnas {columns} de {count}",
    ),
    "pt": Words(
        "Tabela",
        "(continuação)",
        "Página {page} de {pages}",
        "Lista de tabelas",
        "A transportar",
        "Transporte",
        "Total",
        "Total {group}",
        "Total da página",
        "Colunas {columns} de {count}",
    ),
    "it": Words(
        "Tabella",
        "(continua)",
        "Pagina {page} di {pages}",
        "Elenco delle tabelle",
        "Da riportare",
        "Riporto",
        "Totale",
        "Totale {group}",
        "Totale di pagina",
        "Colonne {columns} di {count}",
    ),
    "nl": Words(
        "Tabel",
        "(vervolg)",
        "Pagina {page} van {pages}",
        "Lijst van tabellen",
        "Transporteren",
        "Transport",
        "Totaal",
        "Totaal {group}",
        "Paginatotaal",
        "Kolommen {columns} van {count}",
    ),
}
ENGLISH = LANGUAGES["en"]
