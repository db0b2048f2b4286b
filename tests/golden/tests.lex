NAME = /[a-z]+/
%literals "+"
SPACE = " " -> skip
%test "a + b" => NAME "+" NAME
%test "a + b" => NAME NAME NAME
%test "a $" => NAME
