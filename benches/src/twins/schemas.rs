//! Declarations of records. All contenders get the same tokens.

use crate::typed::schemas::{Field, Item, Token, Type};

peg::parser! {
    pub grammar by_peg<'a>() for [Token<'a>] {
        pub rule schema() -> Vec<Item<'a>> = item()*
        rule item() -> Item<'a>
            = [Token::Struct] [Token::Name(name)] [Token::Begin] fields:(it:field() separator() { it })* [Token::End] { Item::Struct(name, fields) }
            / [Token::Enum] [Token::Name(name)] [Token::Begin] variants:([Token::Name(it)] separator() { it })* [Token::End] { Item::Enum(name, variants) }
        rule separator() = [Token::Comma] / &[Token::End]
        rule field() -> Field<'a>
            = [Token::Name(name)] [Token::Colon] kind:kind() default:([Token::Equals] [Token::Number(it)] { it })? { Field { name, kind, default } }
        rule kind() -> Type<'a>
            = [Token::Name(name)] arguments:([Token::Less] all:kind() ++ [Token::Comma] [Token::Greater] { all })? marks:$([Token::Question]*) {
                let plain = arguments.map_or(Type::Named(name), |all| Type::Generic(name, all));
                marks.iter().fold(plain, |inner, _| Type::Optional(inner.into()))
            }
    }
}

pub fn by_hand<'a>(tokens: &[Token<'a>]) -> Option<Vec<Item<'a>>> {
    let (mut parser, mut all) = (Descent(tokens), Vec::new());
    while let Some(first) = parser.0.split_off_first() {
        all.push(match first {
            Token::Struct => Item::Struct(parser.name()?, parser.block(Descent::field)?),
            Token::Enum => Item::Enum(parser.name()?, parser.block(Descent::name)?),
            _ => return None,
        });
    }
    Some(all)
}

struct Descent<'t, 'a>(&'t [Token<'a>]);

impl<'a> Descent<'_, 'a> {
    #[inline]
    fn eat(&mut self, token: Token<'_>) -> bool {
        let is_next = self.0.first() == Some(&token);
        if is_next {
            self.0 = &self.0[1..];
        }
        is_next
    }

    fn name(&mut self) -> Option<&'a str> {
        if let Token::Name(name) = self.0.split_off_first()? { Some(name) } else { None }
    }

    fn block<T>(&mut self, member: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        self.eat(Token::Begin).then_some(())?;
        let mut all = Vec::new();
        while !self.eat(Token::End) {
            all.push(member(self)?);
            if !self.eat(Token::Comma) {
                return self.eat(Token::End).then_some(all);
            }
        }
        Some(all)
    }

    fn field(&mut self) -> Option<Field<'a>> {
        let name = self.name()?;
        self.eat(Token::Colon).then_some(())?;
        let (kind, mut default) = (self.kind()?, None);
        if let [Token::Equals, Token::Number(number), rest @ ..] = self.0 {
            (default, self.0) = (Some(*number), rest);
        }
        Some(Field { name, kind, default })
    }

    fn kind(&mut self) -> Option<Type<'a>> {
        let name = self.name()?;
        let mut kind = Type::Named(name);
        if self.eat(Token::Less) {
            let mut arguments = vec![self.kind()?];
            while self.eat(Token::Comma) {
                arguments.push(self.kind()?);
            }
            kind = self.eat(Token::Greater).then_some(Type::Generic(name, arguments))?;
        }
        while self.eat(Token::Question) {
            kind = Type::Optional(kind.into());
        }
        Some(kind)
    }
}
