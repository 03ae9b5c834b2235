//! The lists after `var`, `free`, `int`, `bin`, `param` and `use`; and `let` and `in`.

use exact_lp_model::arithmetic::Number;
use exact_lp_model::building::Mark;
use proc_macro2::Delimiter;

use super::Parser;
use super::literal::integer_range;
use super::split::has_comparison;
use crate::diagnostic::{Checked, Reported};
use crate::rust::{self, Rust};
use crate::syntax::{Body, Constant, Declared, Expr, Name, Table};
use crate::token::{self, Token};

impl Parser<'_> {
    pub(super) fn declaration<'a>(
        &mut self,
        mark: Option<Mark>,
        keyword: &Token,
        list: &'a [Token],
    ) -> Checked<Body<'a>> {
        let outer = self.loops;
        let mut items = Vec::new();
        for item in self.items(keyword, list)? {
            self.loops = outer;
            let (item, range) = match item {
                [item @ .., colon, kind] if colon.is(':') && mark.is_none() => {
                    (item, Some(self.integer_type(kind)?))
                }
                _ => (item, None),
            };
            let name = item.first().and_then(Name::of);
            let brackets = item.get(1).and_then(|token| token.inside(Delimiter::Bracket));
            items.push(match (name, brackets, item.len()) {
                (Some(name), None, 1) => {
                    Declared { name, generators: Vec::new(), member: None, range }
                }
                (Some(name), Some(inner), 2)
                    if mark.is_none() || inner.iter().any(|token| token.is_word("in")) =>
                {
                    Declared {
                        name,
                        generators: self.generators(inner, &item[1])?,
                        member: None,
                        range,
                    }
                }
                (Some(name), Some(inner), 2) => {
                    let indices = rust::checked(rust::list(inner), item, self.errors)?;
                    Declared {
                        name,
                        generators: Vec::new(),
                        member: Some((&item[1], indices)),
                        range,
                    }
                }
                _ => return Err(self.bad_item(keyword, item, "x, y[i in set]")),
            });
        }
        Ok(Body::Declaration { mark, items })
    }

    fn integer_type(&mut self, kind: &Token) -> Checked<[Number; 2]> {
        kind.bare().word().and_then(integer_range).ok_or_else(|| {
            let help =
                "write an integer type such as `u32`; a variable without a type is continuous";
            self.errors.report(kind.site(), "a variable cannot have this type", help)
        })
    }

    pub(super) fn constants<'a>(
        &mut self,
        keyword: &Token,
        list: &'a [Token],
    ) -> Checked<Body<'a>> {
        let mut constants = Vec::new();
        for item in self.items(keyword, list)? {
            let sign = item.iter().position(|token| token.is('='));
            let stated = sign.map(|at| self.expression(&item[at + 1..], &item[at])).transpose()?;
            let (path, name) = match &item[..sign.unwrap_or(item.len())] {
                [name] => (None, Name::of(name)),
                [path @ .., word, name] if word.is_word("as") => (Some(path), Name::of(name)),
                path @ [.., colon, name] if colon.is(':') => (Some(path), Name::of(name)),
                _ => (None, None),
            };
            let Some(name) = name else {
                return Err(self.bad_item(
                    keyword,
                    item,
                    "A, limits::B as B, {size_of::<T>()} as S",
                ));
            };
            let path = path
                .map(|path| rust::checked(syn::parse2(rust::stream(path)), item, self.errors))
                .transpose()?;
            constants.push((
                Constant {
                    name,
                    path: path.map(Rust::new),
                    is_generic: keyword.is_word("generic"),
                },
                stated,
            ));
        }
        Ok(Body::Constants(constants))
    }

    pub(super) fn params<'a>(&mut self, keyword: &Token, list: &[Token]) -> Checked<Body<'a>> {
        let name = |item: &[Token]| match item {
            [only] => Some((Name::of(only)?, false)),
            [name, r#as, binary] if r#as.is_word("as") && binary.is_word("binary") => {
                Some((Name::of(name)?, true))
            }
            _ => None,
        };
        let items = self.items(keyword, list)?.into_iter();
        let names = items
            .map(|item| name(item).ok_or_else(|| self.bad_item(keyword, item, "cost, demand")));
        names.collect::<Checked<_>>().map(Body::Params)
    }

    pub(super) fn definition<'a>(
        &mut self,
        keyword: &Token,
        rest: &'a [Token],
    ) -> Checked<Body<'a>> {
        let brackets = rest.get(1).and_then(|token| token.inside(Delimiter::Bracket));
        let (head, tail) = rest.split_at(1 + usize::from(brackets.is_some()));
        let (Some(name), [sign, value @ ..]) = (Name::of(&head[0]), tail) else {
            return Err(self.bad_definition(keyword, rest));
        };
        if !sign.is('=') || has_comparison(value) {
            return Err(self.bad_definition(keyword, rest));
        }
        if let ([list], None) = (value, brackets)
            && list.bare().inside(Delimiter::Bracket).is_some()
        {
            return Ok(Body::Table(name, self.table(value, sign)?));
        }
        let generators = brackets.map(|inner| self.generators(inner, &head[1])).transpose()?;
        Ok(Body::Let(name, generators.unwrap_or_default(), self.expression(value, sign)?))
    }

    /// A literal table, or an entry of one.
    fn table<'a>(&mut self, tokens: &'a [Token], anchor: &Token) -> Checked<Table<Expr<'a>>> {
        if let [only] = tokens {
            let mut parts = |inner: &'a [Token]| {
                token::comma_separated(inner)
                    .into_iter()
                    .map(|part| self.table(part, only))
                    .collect::<Checked<_>>()
            };
            let is_tuple = |inner: &&[Token]| inner.iter().any(|token| token.is(','));
            if let Some(inner) = only.bare().inside(Delimiter::Bracket) {
                return parts(inner).map(Table::List);
            } else if let Some(inner) = only.inside(Delimiter::Parenthesis).filter(is_tuple) {
                return parts(inner).map(Table::Tuple);
            } else if let Some(word @ ("true" | "false")) = only.word() {
                return Ok(Table::Truth(word == "true"));
            } else if matches!(&only.kind, token::Kind::Literal(text) if text.starts_with(['"', 'r']))
                && let Ok(text) = syn::parse2::<syn::LitStr>(rust::stream(tokens))
            {
                return Ok(Table::Text(text.value()));
            }
        }
        if let Some(sign) = tokens.iter().find(|token| token.is(';')) {
            return Err(self.errors.report(
                sign.site(),
                "a table has each of its entries written out",
                "put commas between them",
            ));
        }
        self.expression(tokens, anchor).map(Table::Number)
    }

    fn bad_definition(&mut self, keyword: &Token, rest: &[Token]) -> Reported {
        let help = "write `let cost = 3x + 2y;` or `let load[t in set] = …;`";
        self.errors.report(
            keyword.site().to(token::site(rest)),
            "`let` gives a name to one expression",
            help,
        )
    }

    pub(super) fn model<'a>(&mut self, keyword: &Token, rest: &[Token]) -> Checked<Body<'a>> {
        if rest.is_empty() {
            return Err(self.errors.report(keyword.site(), "`in` takes a model", "write `in lp;`"));
        }
        rust::checked(syn::parse2(rust::stream(rest)), rest, self.errors)
            .map(|model| Body::In(Rust::new(model)))
    }

    pub(super) fn imports<'a>(&mut self, keyword: &Token, list: &[Token]) -> Checked<Body<'a>> {
        let mut imports = Vec::new();
        for item in self.items(keyword, list)? {
            let (value, name) = match item {
                [value @ .., word, name] if word.is_word("as") => (value, Name::of(name)),
                [.., dot, name] if dot.is('.') => (item, Name::of(name)),
                [name] => (item, Name::of(name)),
                _ => (item, None),
            };
            let Some(name) = name else {
                return Err(self.bad_item(keyword, item, "lp.x, y, old[0] as z"));
            };
            let value = rust::checked(syn::parse2(rust::stream(value)), item, self.errors)?;
            imports.push((Rust::new(value), name));
        }
        Ok(Body::Use(imports))
    }

    fn items<'a>(&mut self, keyword: &Token, list: &'a [Token]) -> Checked<Vec<&'a [Token]>> {
        let items = token::comma_separated(list);
        if items.is_empty() { Err(self.bad_item(keyword, list, "x, y")) } else { Ok(items) }
    }

    fn bad_item(&mut self, keyword: &Token, item: &[Token], example: &str) -> Reported {
        let word = keyword.word().unwrap_or_default();
        let site = if item.is_empty() { keyword.site() } else { token::site(item) };
        let help = match (has_comparison(item), word) {
            (true, "param") => {
                "give the value with `let` before the macro, and only its name here".into()
            }
            (true, _) if !matches!(word, "const" | "generic") => {
                format!("give bounds in a statement of their own: `{word} x; 1 <= x <= 3`")
            }
            _ => format!("write `{word} {example};`"),
        };
        self.errors.report(site, format_args!("`{word}` takes a list of names"), help)
    }
}
