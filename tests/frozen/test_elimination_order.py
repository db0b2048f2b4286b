"""Frozen: `explain --order`. Add new files; never change this one."""

import re


def test_the_order_of_elimination(cli):
    table = "a b\n->q0 q1 q0\nq1 q2 q0\n*q2 q2 q2\n"
    result = cli("explain", "--automaton", "-", "--to-regex", "--order", "q2,q0", stdin=table)
    assert re.findall(r"Eliminating (\w+)", result.stdout) == ["q2", "q0", "q1"]
