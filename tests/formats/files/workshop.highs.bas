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
