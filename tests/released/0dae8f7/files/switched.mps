NAME
OBJSENSE
    MAX
ROWS
 N  obj
 L  off
 L  on
 L  #3
 L  on.3
 G  on.4
 L  on.5
 L  on.6
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    b         obj       -6
    b         off       -14.5
    b         on.5      10
    b         on.6      7
    k         obj       2
    k         off       1
    k         #3        2
    k         on.3      -1
    k         on.4      -1
    k         on.5      -1
    k         on.6      1
    MARKER    'MARKER'                 'INTEND'
    x         obj       1
    x         off       1
    x         #3        1
    x         on.3      1
    x         on.4      1
    x         on.5      1
    x         on.6      -2
    MARKER    'MARKER'                 'INTORG'
    on.case1  on        9
    on.case1  on.5      -10
    on.case1  on.6      -7
    MARKER    'MARKER'                 'INTEND'
    on.abs2   on        1
    on.abs2   on.3      -1
    on.abs2   on.4      1
RHS
    RHS       off       2.5
    RHS       on        10
    RHS       #3        17.5
    RHS       on.5      10
    RHS       on.6      7
BOUNDS
 UP BND       b         1
 UP BND       k         7
 UP BND       x         10
 UP BND       on.case1  1
ENDATA
