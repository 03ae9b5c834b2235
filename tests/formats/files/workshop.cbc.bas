NAME          BLANK      VALUES
 XU chairs         wood     2.6363636364
 XU tables         time     2.0909090909
ENDATA
