//! A flowgraph as the body of a function, which has an `input` and, in a parser, a `driver`.

use super::patterns::{is_common, lookup, pattern, scrutinee};
use crate::base::ranges::RangeSet;
use crate::generate::flowgraph::{
    Arm, Call, Flowgraph, Instruction, Label, Op, Run, Span, Subject, Variable, View,
};
use crate::generate::layout::{Jump, Layout};
use crate::generate::letters::Letters;
use grammar_tables::{Class, hash::distinct};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use syn::Lifetime;

/// The body for `flowgraph`. It reads `letters`, or else classes.
pub fn write(flowgraph: &Flowgraph, letters: Option<&Letters>) -> TokenStream {
    let set = flowgraph
        .0
        .iter()
        .filter_map(|it| if let Instruction::Do(Op::Set(it), _) = it { Some(*it) } else { None });
    let variables = distinct(set.chain([Variable::Goal])).into_iter().map(variable);
    let code = Writer { flowgraph, layout: Layout::new(flowgraph), letters }.dispatcher();
    quote!(#(let mut #variables: u32 = 0;)* #code)
}

pub fn keywords_name(position: usize) -> Ident {
    format_ident!("KEYWORDS_{position}")
}

struct Writer<'a> {
    flowgraph: &'a Flowgraph,
    layout: Layout,
    letters: Option<&'a Letters>,
}

/// The code of one instruction, and the instruction that it runs on into, if any.
struct Piece {
    code: TokenStream,
    next: Option<Label>,
}

fn number(value: impl TryInto<usize>) -> Literal {
    Literal::usize_unsuffixed(value.try_into().unwrap_or(usize::MAX))
}

fn variable(variable: Variable) -> Ident {
    format_ident!("{variable}")
}

fn variable_or_zero(it: Option<Variable>) -> TokenStream {
    it.map(variable).map_or(quote!(0), |name| quote!(#name))
}

/// The name of the block that `label` follows.
fn block(label: Label) -> Lifetime {
    Lifetime::new(&format!("'to_{}", label.0), proc_macro2::Span::call_site())
}

/// The name of the loop that `label` heads.
fn cycle(label: Label) -> Lifetime {
    Lifetime::new(&format!("'at_{}", label.0), proc_macro2::Span::call_site())
}

impl Writer<'_> {
    fn dispatcher(&self) -> TokenStream {
        let (cases, dispatcher) = (&self.layout.cases, self.layout.dispatcher());
        let arms = distinct(cases.iter().copied()).into_iter().rev().map(|to| {
            let numbers = cases
                .iter()
                .zip(0..)
                .filter(|(it, _)| **it == to)
                .map(|(_, number): (_, u32)| number);
            let pattern =
                if to == Flowgraph::ENTRY { quote!(_) } else { pattern(&numbers.collect()) };
            let code = self.whole(self.jump(dispatcher, to));
            quote!(#pattern => { #code })
        });
        let code = self.with_joins(dispatcher, quote!(match case { #(#arms)* }));
        quote!(let mut case: u32 = 0; 'dispatch: loop { #code })
    }

    /// The code of `piece`, and all that it runs on into. It only recurses where the code nests.
    fn whole(&self, Piece { mut code, mut next }: Piece) -> TokenStream {
        while let Some(label) = next {
            let (piece, is_loop_head) = (self.instruction(label), self.layout.is_loop_head(label));
            if !is_loop_head && self.layout.joins(label).is_empty() {
                code.extend(piece.code);
                next = piece.next;
                continue;
            }
            let (inner, name) = (self.with_joins(label, self.whole(piece)), cycle(label));
            code.extend(if is_loop_head { quote!(#name: loop { #inner }) } else { inner });
            break;
        }
        code
    }

    /// The `code` of `label`, followed by the instructions at which the ways from there meet.
    fn with_joins(&self, label: Label, code: TokenStream) -> TokenStream {
        self.layout.joins(label).iter().fold(code, |code, &join| {
            let name = block(join);
            self.whole(Piece { code: quote!(#name: { #code }), next: Some(join) })
        })
    }

    fn jump(&self, from: Label, to: Label) -> Piece {
        let code = match self.layout.jump(from, to) {
            Jump::Inline => return Piece { code: TokenStream::new(), next: Some(to) },
            Jump::Break => {
                let name = block(to);
                quote!(break #name;)
            }
            Jump::Continue => {
                let name = cycle(to);
                quote!(continue #name;)
            }
            Jump::Dispatch(case) => {
                let case = number(case);
                quote!(case = #case; continue 'dispatch;)
            }
        };
        Piece { code, next: None }
    }

    fn instruction(&self, label: Label) -> Piece {
        let then = |mut code: TokenStream, to| {
            let jump = self.jump(label, to);
            code.extend(jump.code);
            Piece { code, next: jump.next }
        };
        let last = match self.flowgraph.get(label) {
            Instruction::Do(it, next) => return then(op(it), *next),
            Instruction::Switch(subject, arms) => return self.switch(label, *subject, arms),
            Instruction::Call(Call { goal, entry, returns, saved }) => {
                let (goal, case) = (number(goal.0), number(self.layout.first_case(returns)));
                let saved = saved.iter().copied().map(variable);
                return then(quote!(driver.call(#case, [#(#saved),*])?; goal = #goal;), *entry);
            }
            Instruction::Return(rule) => {
                let rule = number(*rule);
                quote!(case = driver.leave() + #rule; continue 'dispatch;)
            }
            Instruction::Accept => quote!(return ::core::result::Result::Ok(());),
            Instruction::Refuse => quote!(return REFUSED;),
            Instruction::Token(Class::OTHER, _) => quote!(return ::core::option::Option::None;),
            Instruction::Token(class, keywords) => {
                let class = number(class.0);
                let class = match keywords.map(|it| keywords_name(it.index())) {
                    Some(keywords) => quote!(input.keyword_or(#keywords, Class(#class))),
                    None => quote!(Class(#class)),
                };
                quote!(return ::core::option::Option::Some(#class);)
            }
        };
        Piece { code: last, next: None }
    }

    /// A `match`. One arm is left empty and runs on, so that a sequence does not nest.
    fn switch(&self, label: Label, subject: Subject, arms: &[Arm]) -> Piece {
        let (scrutinee, values) = scrutinee(subject, arms, self.letters);
        let mut arms =
            arms.iter().zip(values).filter(|(_, values)| !values.is_empty()).collect::<Vec<_>>();
        let reads_bytes = subject == Subject::Symbol && self.letters.is_some();
        let count = arms.len();
        let is_looked_up = |values: &RangeSet| reads_bytes && is_common(values, count);
        // The last arm takes all other values, so it should be the one with the longest pattern.
        let refuses = |arm: &Arm| *self.flowgraph.get(arm.to) == Instruction::Refuse;
        arms.sort_by_key(|(arm, values)| (refuses(arm), values.ranges().len()));
        let last = arms.len() - 1;
        arms[..last].sort_by_key(|(_, values)| (!is_looked_up(values), values.contains(32)));
        let goes_on =
            |arm: &Arm| matches!(self.layout.jump(label, arm.to), Jump::Inline) && !refuses(arm);
        let next = arms.iter().map(|(arm, _)| *arm).rfind(|arm| goes_on(arm)).map(|arm| arm.to);
        let written = arms.iter().enumerate().map(|(at, (arm, values))| {
            let pattern = match at == last {
                true => quote!(_),
                false if is_looked_up(values) => lookup(values),
                false => pattern(values),
            };
            let code = (Some(arm.to) != next).then(|| self.whole(self.jump(label, arm.to)));
            quote!(#pattern => { #code })
        });
        Piece { code: quote!(match #scrutinee { #(#written)* }), next }
    }
}

fn op(op: &Op) -> TokenStream {
    match *op {
        Op::Advance => quote!(input.advance();),
        Op::AdvanceChar => quote!(input.advance_char();),
        Op::Skip(ref run) => skip(run),
        Op::Pin => quote!(input.pin();),
        Op::Set(it) => {
            let name = variable(it);
            match it {
                Variable::Goal => unreachable!("only a call sets the goal"),
                Variable::Start(_) => quote!(#name = input.at();),
                Variable::Mark(_) => quote!(#name = driver.mark();),
                Variable::Height(_, action) => {
                    let action = number(action.0);
                    quote!(#name = driver.height(#action);)
                }
            }
        }
        Op::Restore(ref variables) => {
            let names = variables.iter().copied().map(variable);
            quote!([#(#names),*] = driver.restore();)
        }
        Op::Node { outline, span: Span::Empty, mark } => {
            let (outline, mark) = (number(outline.0), variable(mark));
            quote!(driver.empty_node(#outline, input.at(), #mark)?;)
        }
        Op::Node { outline, span: own, mark } => {
            let (outline, span, mark) = (number(outline.0), span(own), variable(mark));
            quote!(driver.node(#outline, #span, #mark)?;)
        }
        Op::Act { action, span: own, mark, view } => {
            let (action, span) = (number(action.0), span(own));
            let mark = mark.map(variable).map_or(quote!(None), |mark| quote!(Some(#mark)));
            let view = match view {
                View::Kept => quote!(Kept),
                View::WithBareSymbols => quote!(WithBareSymbols),
                View::Selective(height) => {
                    let height = variable_or_zero(height);
                    quote!(Selective { height: #height })
                }
            };
            quote!(driver.act(#action, #span, ::core::option::Option::#mark, View::#view)?;)
        }
        Op::Forget(mark) => {
            let mark = variable(mark);
            quote!(driver.forget(#mark);)
        }
        Op::KeepToken => quote!(driver.keep(input.symbol(), input.token())?;),
        Op::KeepNode(tag, own) => {
            let (tag, span) = (number(tag.0), span(own));
            quote!(driver.keep(#tag, #span)?;)
        }
    }
}

fn span(span: Span) -> TokenStream {
    let Span::Behind { start, is_trimmed } = span else { return quote!(input.at()..input.at()) };
    let start = variable_or_zero(start);
    if is_trimmed { quote!(#start..input.trimmed_end()) } else { quote!(#start..input.at()) }
}

fn skip(run: &Run) -> TokenStream {
    let ranges = |bytes: &RangeSet| {
        let (firsts, lasts): (Vec<_>, Vec<_>) =
            bytes.ranges().iter().map(|it| (number(*it.start()), number(*it.end()))).unzip();
        quote!(&[#(#firsts..=#lasts),*])
    };
    let (stops, bytes) = (run.stops(), ranges(&run.bytes));
    let call = match stops.ranges().len() <= run.bytes.ranges().len() {
        true => {
            let stops = ranges(&stops);
            quote!(input.skip_outside(#stops);)
        }
        false => quote!(input.skip_inside(#bytes);),
    };
    if !run.is_often_short {
        return call;
    }
    let own = pattern(&run.bytes);
    quote! {
    if let #own = input.symbol() {
    input.advance();
    if let #own = input.symbol() { #call }
    }
    }
}
