Optimal - objective value 21.00000000
      0 chairs         2.6363636                       0
      1 tables         2.0909091                       0
      2 stools                 0                      -2
