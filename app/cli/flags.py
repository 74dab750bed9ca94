"""How settings and answers are spelt on the command line."""


def flag(key: str) -> str:
    return "--" + key.rpartition(".")[2].replace("_", "-")
