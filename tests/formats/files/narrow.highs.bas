HiGHS_basis_file v2
Valid
# Columns 2
x 1
y 0
# Rows 2
least 0
most 1
