"""Stands in for OR-Tools in tests: the calls that the emitted program makes, by brute force."""

OPTIMAL, FEASIBLE, INFEASIBLE = "OPTIMAL", "FEASIBLE", "INFEASIBLE"


class Domain:
    FromValues = list


class Sum:
    def __init__(self, indexes):
        self.indexes = indexes

    def __add__(self, other):
        return Sum(self.indexes + other.indexes)

    def __radd__(self, zero):
        return self

    def value(self, values):
        return sum(values[i] for i in self.indexes)


class CpModel:
    def __init__(self):
        self.domains, self.constraints, self.objective = [], [], Sum([])

    def NewIntVarFromDomain(self, domain, name):
        assert domain
        self.domains.append(domain)
        return Sum([len(self.domains) - 1])

    def NewIntVar(self, lo, hi, name):
        return self.NewIntVarFromDomain(range(lo, hi + 1), name)

    def NewConstant(self, value):
        return self.NewIntVar(value, value, "")

    def AddAllowedAssignments(self, variables, rows):
        assert variables and all(len(row) == len(variables) for row in rows)
        self.constraints.append((variables, lambda values: values in rows))

    def AddBoolOr(self, literals):
        self.constraints.append((literals, any))

    def AddAutomaton(self, variables, start, finals, triples):
        assert variables and finals and triples
        moves = {(q, s): to for q, s, to in triples}

        def accepts(word):
            q = start
            for s in word:
                q = moves.get((q, s))
            return q in finals

        self.constraints.append((variables, accepts))

    def Minimize(self, objective):
        self.objective = objective

    def solutions(self, values):
        for variables, holds in self.constraints:
            if max((v.indexes[0] for v in variables), default=-1) == len(values) - 1:
                if not holds(tuple(v.value(values) for v in variables)):
                    return
        if len(values) == len(self.domains):
            yield values
            return
        for value in self.domains[len(values)]:
            yield from self.solutions(values + [value])


class CpSolver:
    def Solve(self, model):
        self.best = min(model.solutions([]), key=model.objective.value, default=None)
        return INFEASIBLE if self.best is None else OPTIMAL

    def Value(self, expression):
        return expression.value(self.best)
