//! JSON, to a `serde_json::Value`.

use serde_json::{Number, Value};

grammar::grammar! {
    #[skip(Space)]

    Value: Value
        -> '{' members:(String ':' Value)* % ',' '}' => { Value::Object(members.into_iter().collect()) }
         | '[' items:Value* % ',' ']' => { Value::Array(items) }
         | text:String => { Value::String(text) }
         | text:Number =>? { text.parse::<Number>().map(Value::Number) }
         | "true" => { Value::Bool(true) }
         | "false" => { Value::Bool(false) }
         | "null" => { Value::Null };
    #[token] String: String -> text:('"' (!('"' | '\\' | '\0'..='\x1f') | '\\' (
        '"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't' | 'u' char::is_ascii_hexdigit{4}
    ))* '"') =>? { unquote(text) };
    #[token] Number -> '-'? ('0' | '1'..='9' '0'..='9'*) ('.' '0'..='9'+)? (('e' | 'E') ('+' | '-')? '0'..='9'+)?;
    Space -> ' ' | '\t' | '\n' | '\r';
}

pub fn unquote(text: &str) -> Result<String, &'static str> {
    match text.contains('\\') {
        true => serde_json::from_str(text).or(Err("a whole character")),
        false => Ok(text[1..text.len() - 1].into()),
    }
}
