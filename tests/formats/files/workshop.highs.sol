Model status
Optimal

# Primal solution values
Feasible
Objective 21
# Columns 3
chairs 2.6363636363636
tables 2.0909090909091
stools 0
# Rows 3
wood 10
time 11
mix 0.5454545454545

# Dual solution values
Feasible
# Columns 3
chairs 0
tables 0
stools -2
# Rows 3
wood 1
time 1
mix 0

# Basis
HiGHS_basis_file v2
Valid
# Columns 3
chairs 1
tables 1
stools 0
# Rows 3
wood 2
time 2
mix 1
