Model status
Optimal

# Primal solution values
Feasible
Objective 21
# Columns -2 sparse
chairs 2.6363636363636 0
tables 2.0909090909091 1
