from foliotab.cli.main import run

run()
