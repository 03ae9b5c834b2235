Maximize
 profit: 4 chairs + 5 tables + stools
Subject To
 wood: 3 chairs + tables + stools <= 10
 time: chairs + 4 tables + 2 stools <= 11
 mix: chairs - tables >= -5
Bounds
 stools <= 2
End
