lexer grammar PageLexer;

OPEN  : '{{' -> pushMode(CODE);
TEXT  : ~'{'+;

mode CODE;
CLOSE : '}}' -> popMode;
NAME  : [\p{L}]+;
PLUS  : '+';
TIMES : '*';
NOTE  : '/*' (NOTE | .)*? '*/' -> channel(HIDDEN);
SPACE : ' '+ -> channel(HIDDEN);
