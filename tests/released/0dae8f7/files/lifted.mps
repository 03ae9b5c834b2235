NAME
OBJSENSE
    MAX
ROWS
 N  obj
 N  c
 L  d
 L  d.2
COLUMNS
    x         obj       1
    x         d         1
    y         obj       1
    y         d.2       1
    MARKER    'MARKER'                 'INTORG'
    d.case1   d         6
    d.case1   d.2       -6
    MARKER    'MARKER'                 'INTEND'
RHS
    RHS       d         10
    RHS       d.2       4
BOUNDS
 UP BND       x         10
 UP BND       y         10
 UP BND       d.case1   1
ENDATA
