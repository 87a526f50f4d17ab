parser grammar PageParser;
options { tokenVocab = PageLexer; }

page : (TEXT | '{{' expr '}}')* EOF;
expr : expr '*' expr # Product
     | expr '+' expr # Sum
     | NAME          # Variable
     ;
