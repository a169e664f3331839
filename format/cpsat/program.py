# Written by automata. It prints a cheapest word, and needs the package ortools.
import json
import re
import sys

from ortools.sat.python import cp_model

a = json.loads(ARGUMENTS)

model = cp_model.CpModel()
symbols = range(1, max(len(a["symbols"]), 1) + 1)
x = [model.NewIntVar(1, symbols[-1], f"x{i + 1}") for i in range(a["length"])]
if x:
    model.AddAutomaton(x, a["starting_state"], a["final_states"], a["transition_triples"])
elif a["starting_state"] not in a["final_states"]:
    model.AddBoolOr([])


def table(variables, rows):
    """Adds a table over the variables and new ones for its other columns."""
    columns = list(zip(*rows))[len(variables):]
    new = [model.NewIntVarFromDomain(cp_model.Domain.FromValues(sorted(set(c))), "") for c in columns]
    model.AddAllowedAssignments(variables + new, rows)
    return new


costs = [table([v], list(zip(symbols, prices)))[0] for v, prices in zip(x, a.get("symbol_costs", []))]
if "transition_costs" in a:
    leaving = {}
    for (q, s, to), cost in zip(a["transition_triples"], a["transition_costs"]):
        leaving.setdefault(q, []).append((q, s, to, cost))
    layer, state = [a["starting_state"]], model.NewConstant(a["starting_state"])
    for v in x:
        rows = [row for q in layer for row in leaving.get(q, [])]
        state, cost = table([state, v], rows)
        layer = sorted({row[2] for row in rows})
        costs.append(cost)
    costs += table([state], list(zip(a["final_states"], a["final_costs"])))
if costs:
    model.Minimize(sum(costs))

solver = cp_model.CpSolver()
status = solver.Solve(model)
if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
    sys.exit("no word" if status == cp_model.INFEASIBLE else solver.StatusName(status))
word = [a["symbols"][solver.Value(v) - 1] for v in x]
print("word:", *(s if re.fullmatch(r"\w+", s) else json.dumps(s, ensure_ascii=False) for s in word))
print("cost:", sum(solver.Value(c) for c in costs))
