NAME
OBJSENSE
    MAX
ROWS
 N  obj
 L  #1
 L  #2
 L  #3
 G  #3.2
COLUMNS
    b         obj       -6
    b         #1        -8
    x         obj       1
    x         #1        1
    x         #2        2
    x         #3        1
    x         #3.2      1
    #3.case1  #3        9
    #3.case1  #3.2      3
RHS
    RHS       #1        2
    RHS       #2        12
    RHS       #3        10
    RHS       #3.2      3
BOUNDS
 UP BND       b         1
 UP BND       x         10
 UP BND       #3.case1  1
ENDATA
