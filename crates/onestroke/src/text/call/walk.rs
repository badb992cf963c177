//! The walk over the tree, from left to right, which is the order of its draws.

use alloc::format;
use alloc::vec::Vec;

use super::typer::{Draw, Rules, Ty, Typed, Typer, at};
use crate::Error;
use crate::call::{Id, IntegerOp};
use crate::presets::model::{Lang, NamedCall};
use crate::text::dialect::Dialect;
use crate::text::lexer::{Grammar, tokens};
use crate::text::parser::{Source, parse};
use crate::text::syntax::{Span, syntax};
use crate::text::tree::{Applied, Choice, Expr, Form, Link, Operator, Prefix};

const MAX_TOKENS: usize = 128;

type Walked = Result<Typed, Error>;

impl Typer<'_> {
    /// Parses and types a stretch of the text.
    pub(super) fn read(&mut self, stretch: Span) -> Walked {
        let text = self.text;
        let grammar = Grammar::Call { caret_is_xor: !self.is_mathematics() };
        let tokens = tokens(text, stretch, grammar)?;
        if tokens.len() > MAX_TOKENS {
            return Err(syntax(0..0, format!("a call may have {MAX_TOKENS} parts at most")));
        }
        let (tree, _) = parse(Source {
            text,
            tokens: &tokens,
            grammar,
            dialect: Dialect::default(),
            target: "",
        })?;
        self.walk(&tree)
    }

    fn walk(&mut self, tree: &Expr<'_>) -> Walked {
        let span = &tree.span;
        match &tree.form {
            Form::Integer(literal) => at(span, self.integer_literal(literal)),
            &Form::Float(literal) => at(span, self.float_literal(literal)),
            &Form::Character(character) => {
                at(span, self.plain_integer(u32::from(character).into()))
            }
            Form::Name(name) => self.name(name, span),
            Form::Function(Applied { name, arguments, .. }) => self.apply(name, arguments, span),
            Form::Method(method) => self.method(method, span),
            Form::Prefix(prefix, operand) => self.prefixed(*prefix, operand, span),
            Form::Cast(cast) => {
                let name = self.text[cast.mark.clone()].trim_matches(['(', ')', ' ']);
                let value = self.walk(&cast.operand)?;
                at(span, self.cast(value, cast.to, name))
            }
            Form::Power(power) => {
                let (base, exponent) = (self.walk(&power.base)?, self.walk(&power.exponent)?);
                at(span, self.power(base, exponent))
            }
            Form::Chain(first, links) => {
                let start = self.walk(first)?;
                links.iter().try_fold(start, |left, link| {
                    self.link(left, link, &(first.span.start..link.span.end))
                })
            }
            Form::Choice(choice) => self.choice(choice, span),
        }
    }

    fn prefixed(&mut self, prefix: Prefix, operand: &Expr<'_>, span: &Span) -> Walked {
        // Java has this one literal that is an `int` only after a minus.
        if self.rules == Rules::Of(Lang::Java)
            && prefix == Prefix::Minus
            && &self.text[operand.span.clone()] == "2147483648"
        {
            return Ok(self.typed_integer(i32::MIN, Ty::INT));
        }
        let value = self.walk(operand)?;
        at(span, self.prefix(prefix, value))
    }

    fn link(&mut self, left: Typed, link: &Link<'_>, span: &Span) -> Walked {
        if !matches!(link.operator, Operator::Both | Operator::Either) {
            let right = self.walk(&link.operand)?;
            // BASIC's `Mod` keeps the sign, as C's `%` does.
            let is_basics = self.is_basic && link.operator == Operator::Mod;
            let made = if is_basics {
                self.remainder_with_sign(left, right)
            } else {
                self.binary(link.operator, left, right)
            };
            return at(span, made);
        }
        // The right side is worked out only if the left does not decide.
        let first = at(span, self.builder.truth(left.id))?;
        let is_open = if link.operator == Operator::Both {
            first
        } else {
            at(span, self.builder.not(first))?
        };
        let right = self.only_if(is_open, &link.operand)?;
        let second = at(span, self.builder.truth(right.id))?;
        let decided = self.builder.integer(link.operator == Operator::Either);
        Ok(Typed {
            id: at(span, self.builder.choose(is_open, second, decided))?,
            ty: self.truth_type(),
        })
    }

    fn choice(&mut self, choice: &Choice<'_>, span: &Span) -> Walked {
        let condition = self.walk(&choice.condition)?;
        let holds = at(span, self.builder.truth(condition.id))?;
        let fails = at(span, self.builder.not(holds))?;
        let (then, otherwise) =
            (self.only_if(holds, &choice.then)?, self.only_if(fails, &choice.otherwise)?);
        let (ty, then, otherwise) = match then.ty == otherwise.ty {
            true => (then.ty, then.id, otherwise.id),
            false => at(span, self.balanced(then, otherwise))?,
        };
        Ok(Typed { id: at(span, self.builder.choose(holds, then, otherwise))?, ty })
    }

    /// A part whose draws happen only if a condition holds.
    fn only_if(&mut self, condition: Id, tree: &Expr<'_>) -> Walked {
        let outer = self.guard;
        let both = outer.map(|outer| self.builder.integers(IntegerOp::And, outer, condition));
        self.guard = Some(at(&tree.span, both.unwrap_or(Ok(condition)))?);
        let value = self.walk(tree);
        self.guard = outer;
        value
    }

    fn name(&mut self, name: &str, span: &Span) -> Walked {
        if let Some(&(_, value)) = self.constants.iter().find(|(own, _)| *own == name) {
            return Ok(self.typed_integer(value, Ty::INT));
        }
        match name {
            "x" | "X" => at(span, self.state_after()),
            "before" if self.x.is_in_body => at(span, self.state_before()),
            _ if self.variable.names.iter().any(|own| own == name) => at(span, self.own_variable()),
            "n" => Err(syntax(
                span.clone(),
                "n is the number of choices, so it needs an alphabet or a shuffle",
            )),
            _ => match self.language_constant(name) {
                Some(constant) => at(span, constant),
                None => self.apply(name, &[], span),
            },
        }
    }

    /// `Math.pow(a, b)`, or a conversion such as Kotlin's `.toInt()`.
    fn method(&mut self, Applied { name, arguments, .. }: &Applied<'_>, span: &Span) -> Walked {
        match (&arguments[0].form, name.strip_prefix("to")) {
            (Form::Name("Math" | "math"), _) => self.apply(name, &arguments[1..], span),
            // As a bare name, Kotlin's `Int` could be BASIC's.
            (_, Some("Int")) => self.apply("i32", arguments, span),
            (_, Some(ty)) => self.apply(ty, arguments, span),
            _ => self.apply(name, arguments, span),
        }
    }

    /// One of the generator's calls, or else a function of the language.
    fn apply(&mut self, name: &str, arguments: &[Expr<'_>], span: &Span) -> Walked {
        let arguments =
            arguments.iter().map(|argument| self.walk(argument)).collect::<Result<Vec<_>, _>>()?;
        if let Some(call) = self.named_call(name, arguments.len()) {
            let bounds = at(span, self.bounds(&arguments))?;
            if let (Some((widest, why)), &[first, last]) = (call.widest, &bounds[..])
                && last - first > widest
            {
                return Err(syntax(span.clone(), why));
            }
            // A body's faults are all due to its arguments, so they are marked here.
            return self
                .expand(call, &bounds)
                .map_err(|error| syntax(span.clone(), format!("{error}")));
        }
        let Some(value) = self.function(name, &arguments) else {
            let shown = &self.text[span.clone()];
            return Err(syntax(
                span.clone(),
                self.with_advice(&format!("{shown:.40} is no call of this generator")),
            ));
        };
        at(span, value)
    }

    /// A named call's body, which always follows the language of its own program.
    fn expand(&mut self, call: &'static NamedCall, arguments: &[i64]) -> Walked {
        let text = call.body.unwrap_or(call.name);
        let kept = call.keeps.and_then(|keeps| keeps(arguments));
        let mut body = Typer {
            builder: &mut *self.builder,
            text,
            rules: Rules::Of(self.home),
            constants: call.parameters().zip(arguments.iter().copied()).collect(),
            x: Draw { kept, guard: self.guard, is_in_body: true, ..Draw::default() },
            ..*self
        };
        let value = body.read(0..text.len())?;
        Ok(match (call.hint, body.x.before.or(body.x.after)) {
            (Some(hint), Some(state)) => {
                Typed { id: self.builder.hinted(hint, value.id, state), ..value }
            }
            _ => value,
        })
    }
}
