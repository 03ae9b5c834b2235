Model status
Optimal

# Primal solution values
Feasible
Objective 1.000000001
# Columns 2
x 1.000000001
y 0
# Rows 2
least 1.000000001
most 1.000000001

# Dual solution values
Feasible
# Columns 2
x 0
y 1
# Rows 2
least 1
most 0

# Basis
HiGHS_basis_file v2
Valid
# Columns 2
x 1
y 0
# Rows 2
least 0
most 1
