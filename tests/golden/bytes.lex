%option bytes
A = "é"
