NAME
ROWS
 N  obj
 L  apart
 G  mid
 G  apart.2
COLUMNS
    x         apart     1
    x         mid       1
    x         apart.2   1
    MARKER    'MARKER'                 'INTORG'
    apart.case1  apart     8
    apart.case1  apart.2   8
    MARKER    'MARKER'                 'INTEND'
RHS
    RHS       apart     10
    RHS       mid       3
    RHS       apart.2   8
RANGES
    RNG       mid       4
BOUNDS
 UP BND       x         10
 UP BND       apart.case1  1
ENDATA
