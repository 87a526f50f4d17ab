%start Program
%%
Program: Declarations;
Declarations: | Declarations Declaration;
Declaration: "class" "NAME" Base "{" Functions "}" | "fun" Function | Var | Statement;
Base: | "<" "NAME";
Functions: | Functions Function;
Function: "NAME" "(" ")" Block | "NAME" "(" Names ")" Block;
Names: "NAME" | Names "," "NAME";
Var: "var" "NAME" ";" | "var" "NAME" "=" Expr ";";
Block: "{" Declarations "}";
Statement: Expr ";" | "print" Expr ";" | "return" Maybe ";" | Block
    | "if" "(" Expr ")" Statement | "if" "(" Expr ")" Statement "else" Statement
    | "while" "(" Expr ")" Statement | "for" "(" First Maybe ";" Maybe ")" Statement;
First: Var | Expr ";" | ";";
Maybe: | Expr;
Expr: "NAME" "=" Expr | Call "." "NAME" "=" Expr | Or;
Or: And | Or "or" And;
And: Equality | And "and" Equality;
Equality: Order | Equality "==" Order | Equality "!=" Order;
Order: Sum | Order "<" Sum | Order "<=" Sum | Order ">" Sum | Order ">=" Sum;
Sum: Product | Sum "+" Product | Sum "-" Product;
Product: Unary | Product "*" Unary | Product "/" Unary;
Unary: Call | "!" Unary | "-" Unary;
Call: Call "(" ")" | Call "(" Arguments ")" | Call "." "NAME" | "(" Expr ")" | "super" "." "NAME"
    | "NAME" | "NUMBER" | "TEXT" | "true" | "false" | "nil" | "this";
Arguments: Expr | Arguments "," Expr;
