NAME = /[c-z]+/
TAIL = /[ab]*a[ab]{30}/
