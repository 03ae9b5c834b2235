//! The headings of the CPLEX LP format. A variable may have a heading's name, and alone on its line
//! look just like one.

use super::lexer::{Kind, Token};
use super::parser::{Parser, sense};
use crate::error::quote;
use crate::{Dialect, ReadError};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Section {
    Objective,
    Constraints,
    Bounds,
    General,
    /// As `General`, but to CPLEX and Xpress a variable that no bound names is 0 or 1.
    Integer,
    Binary,
    /// With whether its variables are whole.
    Semi(bool),
    Sets,
    GeneralConstraints,
    /// CPLEX's piecewise-linear constraints, and Gurobi's objective.
    Curves,
    CurvedCosts,
    End,
    /// Writers leave such a section in when it is empty.
    NotLinear(&'static str),
}

impl Section {
    /// Whether it is a list of names.
    pub fn is_list(self) -> bool {
        matches!(self, Self::General | Self::Integer | Self::Binary | Self::Semi(_))
    }
}

const SEMI_CONTINUOUS: Section = Section::Semi(false);
const SEMI_INTEGER: Section = Section::Semi(true);
const PARTIAL_INTEGER: Section = Section::NotLinear("partial integer variables");
const GENERAL_CONSTRAINTS: Section = Section::GeneralConstraints;
const SCENARIOS: Section = Section::NotLinear("scenarios");

/// Each heading as its first and second word. Those of two words come first.
const HEADINGS: &[(&str, &str, Section)] = &[
    ("subject", "to", Section::Constraints),
    ("such", "that", Section::Constraints),
    ("lazy", "constraints", Section::Constraints),
    ("user", "cuts", Section::Constraints),
    ("general", "constraints", GENERAL_CONSTRAINTS),
    ("general", "constraint", GENERAL_CONSTRAINTS),
    ("semi", "continuous", SEMI_CONTINUOUS),
    ("semi", "integer", SEMI_INTEGER),
    ("semi", "integers", SEMI_INTEGER),
    ("st", "", Section::Constraints),
    ("st.", "", Section::Constraints),
    ("s.t.", "", Section::Constraints),
    ("s.t", "", Section::Constraints),
    ("subjectto", "", Section::Constraints),
    ("bounds", "", Section::Bounds),
    ("bound", "", Section::Bounds),
    ("general", "", Section::General),
    ("generals", "", Section::General),
    ("gen", "", Section::General),
    ("integer", "", Section::Integer),
    ("integers", "", Section::Integer),
    ("int", "", Section::Integer),
    ("binary", "", Section::Binary),
    ("binaries", "", Section::Binary),
    ("bin", "", Section::Binary),
    ("semi", "", SEMI_CONTINUOUS),
    ("semis", "", SEMI_CONTINUOUS),
    ("semi-continuous", "", SEMI_CONTINUOUS),
    ("semi-integer", "", SEMI_INTEGER),
    ("semi-integers", "", SEMI_INTEGER),
    ("sos", "", Section::Sets),
    ("pwlobj", "", Section::CurvedCosts),
    ("pwl", "", Section::Curves),
    ("end", "", Section::End),
];

/// Headings that only some solvers know, and that are names to the others. One counts only where it
/// is alone on its line, and the model has no variable of that name.
const RARE_HEADINGS: &[(&str, &str, Section)] = &[
    ("delayed", "rows", Section::Constraints),
    ("model", "cuts", Section::Constraints),
    ("partial", "integer", PARTIAL_INTEGER),
    ("partial", "integers", PARTIAL_INTEGER),
    ("suchthat", "", Section::Constraints),
    ("gens", "", Section::General),
    ("ints", "", Section::Integer),
    ("bins", "", Section::Binary),
    ("s.c.", "", SEMI_CONTINUOUS),
    ("s.i.", "", SEMI_INTEGER),
    ("p.i.", "", PARTIAL_INTEGER),
    ("gencons", "", GENERAL_CONSTRAINTS),
    ("g.c.", "", GENERAL_CONSTRAINTS),
    ("scenario", "", SCENARIOS),
    ("cones", "", Section::NotLinear("conic constraints")),
    ("range", "", Section::NotLinear("a section of ranges")),
    ("ranges", "", Section::NotLinear("a section of ranges")),
];

/// Whether some reader could take `name` for a word of the format.
pub fn is_keyword(name: &str) -> bool {
    let is = |word: &str| name.eq_ignore_ascii_case(word);
    is("free") || sense(name).is_some() || HEADINGS.iter().chain(RARE_HEADINGS).any(|it| is(it.0))
}

/// The entry of a table that the words at the parser spell, and how many tokens it has.
fn spelt(parser: &Parser, table: &[(&str, &str, Section)]) -> Option<(Section, usize)> {
    let [first, second, _] = parser.ahead;
    if first.kind != Kind::Name || !first.starts_line {
        return None;
    }
    let follows = |word: &str| !second.starts_line && second.text.eq_ignore_ascii_case(word);
    let &(_, other, section) = table.iter().find(|(word, other, _)| {
        first.text.eq_ignore_ascii_case(word) && (other.is_empty() || follows(other))
    })?;
    Some((section, 1 + usize::from(!other.is_empty())))
}

/// The heading that the words at the parser could be, and how many tokens it has.
fn candidate(parser: &Parser) -> Option<(Section, usize)> {
    let ([_, second, third], (section, length)) = (parser.ahead, spelt(parser, HEADINGS)?);
    let is = |token: Token, word: &str| token.text.eq_ignore_ascii_case(word);
    let opens_rows = section == Section::Constraints && parser.section == Section::Objective;
    match second.kind {
        _ if length > 1 || second.starts_line => Some((section, length)),
        Kind::Minus if is(third, "continuous") => Some((section, 3)),
        Kind::Minus
            if section == SEMI_CONTINUOUS && (is(third, "integer") || is(third, "integers")) =>
        {
            Some((SEMI_INTEGER, 3))
        }
        Kind::Colon if opens_rows || third.starts_line => Some((section, 1)),
        Kind::Plus | Kind::Minus if opens_rows => Some((section, 1)),
        Kind::Name | Kind::Number | Kind::End | Kind::Semicolon if !is(second, "free") => {
            Some((section, 1))
        }
        _ => None,
    }
}

/// The same among the rare headings. Only a scenario's has more on its line, which is its name.
fn rare_candidate(parser: &Parser) -> Option<(Section, usize)> {
    let (section, length) = spelt(parser, RARE_HEADINGS)?;
    let (next, after) = (parser.ahead[length], parser.ahead[2]);
    let is_name = matches!(next.kind, Kind::Name | Kind::Number) && after.starts_line;
    let has_name = section == SCENARIOS && is_name && !next.text.eq_ignore_ascii_case("free");
    let goes_on = matches!(next.kind, Kind::Compare(_) | Kind::Colon);
    (next.starts_line && !goes_on || has_name).then_some((section, length))
}

fn is_indented(parser: &Parser, word: &str) -> bool {
    let before = &parser.draft.text[..word.as_ptr().addr() - parser.draft.text.as_ptr().addr()];
    before.ends_with([' ', '\t'])
}

/// Whether a word stands further in than the last heading.
fn is_set_in(parser: &Parser, word: &str) -> bool {
    is_indented(parser, word) && !is_indented(parser, parser.last_heading)
}

/// Whether the one word at the parser is a variable, by how it differs from the last heading.
fn is_variable(parser: &Parser, section: Section) -> bool {
    let [Token { text: word, .. }, next, after] = parser.ahead;
    let is_known = parser.draft.column_names.find(word).is_some();
    let is_lower_case = |word: &str| word.starts_with(|c: char| c.is_ascii_lowercase());
    let is_set_in = is_set_in(parser, word);
    let is_unlike = is_set_in || is_lower_case(word) != is_lower_case(parser.last_heading);
    let in_list = parser.section.is_list();
    let is_label = after.kind == Kind::Colon && is_indented(parser, next.text);
    let is_word =
        |word: &str| next.starts_line && !is_label && next.text.eq_ignore_ascii_case(word);
    match parser.draft.dialect {
        _ if section == Section::End && matches!(next.kind, Kind::End | Kind::Semicolon) => false,
        // An objective of one term, or its last, is followed by the constraints.
        _ if parser.section == Section::Objective => {
            is_word("subject")
                || is_word("such")
                || is_word("s.t.")
                || is_word("st")
                || is_set_in && is_known
        }
        _ if section == Section::End => is_known || is_set_in && in_list,
        Dialect::Pulp => {
            (is_known || in_list && is_lower_case(word))
                && !["Bounds", "Generals", "Binaries"].contains(&word)
        }
        Dialect::Plain => is_known && is_unlike,
        _ => is_set_in && (is_known || in_list && is_lower_case(word)),
    }
}

/// The heading at the parser, and how many tokens it has.
pub fn heading(parser: &Parser) -> Option<(Section, usize)> {
    let is_before_colon = parser.ahead[1].kind == Kind::Colon;
    let word = parser.ahead[0].text;
    let is_name = |section: Section| {
        parser.draft.column_names.find(word).is_some()
            || is_set_in(parser, word)
            || is_variable(parser, section)
    };
    candidate(parser)
        .filter(|&(section, length)| length > 1 || is_before_colon || !is_variable(parser, section))
        .or_else(|| rare_candidate(parser).filter(|heading| !is_name(heading.0)))
}

/// Warns of a name in a list that may be meant as a heading: one that some solver has, or one that
/// stands like a heading and is no variable so far.
pub fn doubt_member(parser: &mut Parser) {
    let Token { text: word, starts_line, .. } = parser.ahead[0];
    let (is_new, dialect) = (parser.draft.column_names.find(word).is_none(), parser.draft.dialect);
    let stands_out = starts_line && dialect != Dialect::Pulp && !is_set_in(parser, word);
    let is_rare = rare_candidate(parser).is_some();
    let is_capitalized = word.starts_with(|c: char| c.is_ascii_uppercase());
    if is_rare && (is_new || stands_out) || is_new && stands_out && is_capitalized {
        parser.draft.warn("member", word, || {
            format!("{} is taken as a variable in this list, and opens no section", quote(word))
        });
    }
}

pub fn at_heading(parser: &Parser) -> bool {
    heading(parser).is_some()
}

/// Enters the section whose heading is at the parser, if one is.
pub fn take_heading(parser: &mut Parser) -> Result<bool, ReadError> {
    let Some((section, length)) = heading(parser) else { return Ok(false) };
    let word = parser.ahead[0].text;
    let could_be_member = length == 1 && section != Section::End && parser.section.is_list();
    if could_be_member
        && parser.draft.dialect == Dialect::Plain
        && parser.draft.column_names.find(word).is_some()
    {
        parser.draft.warn("heading", word, || {
            format!(
                "{} is taken as a heading: for the variable, set it in from the margin",
                quote(word)
            )
        });
    }
    if section == SCENARIOS {
        return Err(parser.draft.not_linear(word, "scenarios"));
    }
    (parser.section, parser.last_heading) = (section, word);
    (0..length).try_for_each(|_| parser.advance().map(drop))?;
    parser.accept(Kind::Colon)?;
    // After `Lazy Constraints`, Gurobi writes how lazy they are.
    let signed = usize::from(parser.kind() == Kind::Minus);
    let [level, after] = [parser.ahead[signed], parser.ahead[signed + 1]];
    let has_level = ["lazy", "user"].iter().any(|kind| word.eq_ignore_ascii_case(kind))
        && !parser.ahead[0].starts_line;
    if has_level && level.kind == Kind::Number && after.starts_line {
        (0..=signed).try_for_each(|_| parser.advance().map(drop))?;
    }
    Ok(true)
}
