NAME
OBJSENSE
    MAX
ROWS
 N  obj
 L  c
 L  #2
 L  c.3
 G  c.4
 L  c.5
COLUMNS
    x         obj       1
    x         c         1
    x         #2        2
    x         c.4       1
    x         c.5       1
    y         obj       1
    y         #2        1
    y         c.3       1
    y         c.4       1
    y         c.5       1
    MARKER    'MARKER'                 'INTORG'
    c.case1   c         9
    c.case1   c.4       3
    c.case1   c.5       -9
    c.case2   c.3       8
    c.case2   c.4       3
    c.case2   c.5       -9
    MARKER    'MARKER'                 'INTEND'
RHS
    RHS       c         10
    RHS       #2        21
    RHS       c.3       10
    RHS       c.4       3
    RHS       c.5       11
BOUNDS
 UP BND       x         10
 UP BND       y         10
 UP BND       c.case1   1
 UP BND       c.case2   1
ENDATA
