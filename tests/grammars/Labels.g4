grammar Labels;

file: '[' items+=expr (',' items+=expr)* ']' ('?' any=.)? EOF;
expr: l=expr op='*' r=expr # Binary
    | l=expr op='+' r=expr # Binary
    | INT                  # Number;

INT: [0-9]+;
WS: ' ' -> skip;
COMMENT: '/*' (COMMENT | .)*? '*/' -> channel(HIDDEN);
OPEN: '<!' -> skip, pushMode(INNER);

mode INNER;
INNER_WS: ' ' -> skip;
LETTER: [a-z] -> more;
NOTE: '>' -> skip, popMode;
