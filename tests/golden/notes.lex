%keywords if
NAME = /[a-z]+/
NUMBER = /[0-9]+(\.[0-9]+)?/
%literals "!="
