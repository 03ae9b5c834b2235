NAME
 XU x         cap
 XL y         low
 XL objective.abs1  objective.3
 XU cap.max1  cap.2
 XL low.min1  low.2
ENDATA
