A = "a"
%test "a" => A
%{
import no_such_module
%}
