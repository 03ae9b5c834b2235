//! The MPS reader. A file is read as free format, and again as fixed format if that fails, as it
//! does when names have blanks in them.

mod bounds;
mod fields;
mod matrix;
mod sections;

use exact_lp_model::Sense;
use exact_lp_model::arithmetic::{Number, Value};

use crate::draft::Draft;
use crate::error::quote;
use crate::numbers::is_infinity;
use crate::{Dialect, Loaded, ReadError};
pub use fields::Fields;
use fields::Layout;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Section {
    Name,
    Sense,
    ObjectiveName,
    Rows,
    Columns,
    Rhs,
    Ranges,
    Bounds,
    Sets,
    Indicators,
    GeneralConstraints,
    CurvedCosts,
    /// CPLEX's piecewise-linear constraints, and then their points.
    Curves,
    CurvePoints,
    End,
    NotLinear(&'static str),
}

const SECTIONS: &[(&str, Section)] = &[
    ("NAME", Section::Name),
    ("OBJSENSE", Section::Sense),
    ("OBJSENS", Section::Sense),
    ("OBJNAME", Section::ObjectiveName),
    ("ROWS", Section::Rows),
    ("LAZYCONS", Section::Rows),
    ("USERCUTS", Section::Rows),
    ("DELAYEDROWS", Section::Rows),
    ("MODELCUTS", Section::Rows),
    ("COLUMNS", Section::Columns),
    ("RHS", Section::Rhs),
    ("RANGES", Section::Ranges),
    ("BOUNDS", Section::Bounds),
    ("ENDATA", Section::End),
    ("SOS", Section::Sets),
    ("SETS", Section::Sets),
    ("QUADOBJ", Section::NotLinear("a quadratic objective")),
    ("QMATRIX", Section::NotLinear("a quadratic objective")),
    ("QSECTION", Section::NotLinear("quadratic terms")),
    ("QCMATRIX", Section::NotLinear("quadratic constraints")),
    ("CSECTION", Section::NotLinear("conic constraints")),
    ("INDICATORS", Section::Indicators),
    ("GENCONS", Section::GeneralConstraints),
    ("PWLOBJ", Section::CurvedCosts),
    ("PWLNAM", Section::Curves),
    ("PWLCON", Section::CurvePoints),
    ("SCENARIOS", Section::NotLinear("scenarios")),
    ("SLPDATA", Section::NotLinear("nonlinear formulas")),
];

fn section_named(word: &str) -> Option<Section> {
    SECTIONS.iter().find(|(name, _)| word.eq_ignore_ascii_case(name)).map(|pair| pair.1)
}

/// Whether some reader could take `name` for a section.
pub fn is_keyword(name: &str) -> bool {
    section_named(name).is_some()
}

/// Whether the text starts as only an MPS file does.
pub fn is_mps(text: &str) -> bool {
    let first = text.split_ascii_whitespace().next().unwrap_or_default();
    first.starts_with('*') || section_named(first).is_some_and(|section| section != Section::Bounds)
}

pub fn read(text: &str, dialect: Dialect) -> Result<Loaded, ReadError> {
    Reader::new(text, dialect, Layout::Free).read().or_else(|free| {
        // Of two errors, the later one comes from the layout that the file really has.
        Reader::new(text, dialect, Layout::Fixed)
            .read()
            .map_err(|fixed| if fixed.offset() > free.offset() { fixed } else { free })
    })
}

struct Reader<'a> {
    draft: Draft<'a>,
    layout: Layout,
    section: Section,
    /// The objective's row, as OBJNAME or the first N row gives it, and whether ROWS had it.
    objective: Option<&'a str>,
    has_objective: bool,
    has_sense: bool,
    /// A writer's comment that says that the model was a maximum.
    maximum: Option<&'a str>,
    rows: Vec<matrix::RowState<'a>>,
    columns: Vec<bounds::ColumnState<'a>>,
    /// The column of the last line, and whether integer markers are open.
    column: Option<usize>,
    in_markers: bool,
    /// The first set named in this section, and whether the last line belonged to another.
    set: Option<&'a str>,
    in_other_set: bool,
    constant: Option<Number>,
    /// The rows that are ranked objectives.
    ranked: Vec<usize>,
    open: sections::Open<'a>,
}

impl<'a> Reader<'a> {
    fn new(text: &'a str, dialect: Dialect, layout: Layout) -> Self {
        Self {
            draft: Draft::new(text, dialect),
            layout,
            section: Section::Name,
            objective: None,
            has_objective: false,
            has_sense: false,
            maximum: None,
            rows: Vec::new(),
            columns: Vec::new(),
            column: None,
            in_markers: false,
            set: None,
            in_other_set: false,
            constant: None,
            ranked: Vec::new(),
            open: sections::Open::default(),
        }
    }

    fn read(mut self) -> Result<Loaded, ReadError> {
        let text = self.draft.text;
        let (mut notes, mut next) = (None, 0);
        for end in memchr::memchr_iter(b'\n', text.as_bytes()).chain([text.len()]) {
            let line = &text[std::mem::replace(&mut next, end + 1)..end];
            // Xpress indents a comment before the first section.
            let start = if self.section == Section::Name { line.trim_start() } else { line };
            if let Some(comment) = start.strip_prefix('*') {
                self.draft.comment(comment)?;
                let is_maximum =
                    matches!(comment.trim_end(), "SENSE:Maximize" | "<meta origsense='MAX'>");
                self.maximum = self.maximum.or(is_maximum.then_some(line));
                continue;
            }
            let mut words = Fields::free(line);
            if words.is_empty() {
                continue;
            } else if self.section == Section::End {
                if self.header(line, &words).is_some() {
                    return Err(self
                        .draft
                        .error(line, "there is another section, or a second model, after ENDATA"));
                }
                notes = notes.or(Some(line));
            } else if let Some(section) = self.header(line, &words) {
                self.open(section, line, &words)?;
            } else {
                self.data_line(line, &mut words)?;
            }
        }
        if self.section != Section::End {
            return Err(ReadError::at_end(
                text,
                "the file is cut short: it does not end with ENDATA",
            ));
        }
        if let (Some(name), false) = (self.objective, self.has_objective) {
            return Err(self.draft.error(name, format!("there is no N row named {}", quote(name))));
        }
        if let Some(line) = notes {
            self.draft.warn("notes", line, || "what follows ENDATA is passed over".into());
        }
        if !self.has_sense {
            self.settle_sense();
        }
        self.finish_rows()?;
        self.finish_bounds();
        self.finish_parts()?;
        self.draft.finish()
    }

    /// Without OBJSENSE, a comment may say that the model was a maximum.
    fn settle_sense(&mut self) {
        let (place, message) = match self.maximum {
            Some(line) if line.starts_with("*SENSE") => {
                self.draft.sense = Sense::Maximize;
                (line, "this comment of PuLP's is taken to mean maximize; other solvers ignore it")
            }
            Some(line) => {
                (line, "lp_solve wrote a maximum as the minimum of its negative, and so it is read")
            }
            None if self.draft.dialect == Dialect::Glpk => (
                self.draft.text,
                "GLPK's MPS files do not say whether to minimize or to maximize, so this minimizes: its LP files do say",
            ),
            None => return,
        };
        self.draft.warn("sense", place, || message.into());
    }

    /// The section that a line opens. A name may be a section's word, but its line has more fields.
    fn header(&self, line: &str, words: &Fields) -> Option<Section> {
        let at_margin = !line.starts_with([' ', '\t']);
        let is_at_top =
            matches!(self.section, Section::Name | Section::Sense | Section::ObjectiveName);
        if (words.len() > 1 || self.section == Section::GeneralConstraints)
            && !at_margin
            && !is_at_top
        {
            return None;
        }
        let section = section_named(words[0])?;
        let in_data = matches!(self.section, Section::Columns | Section::Rhs | Section::Ranges);
        let takes_words = matches!(
            section,
            Section::Name | Section::Sense | Section::ObjectiveName | Section::NotLinear(_)
        );
        let is_data = in_data && words.len() > 2 && self.draft.row_names.find(words[1]).is_some();
        let is_data =
            is_data || (words.len() > 2 && self.objective == Some(words[1]) && self.has_objective);
        // Gurobi says how lazy the rows are.
        let has_level =
            words.len() == 2 && section == Section::Rows && words[1].parse::<i8>().is_ok();
        (words.len() == 1 || has_level || (takes_words && !is_data)).then_some(section)
    }

    fn open(
        &mut self,
        section: Section,
        line: &'a str,
        words: &Fields<'a>,
    ) -> Result<(), ReadError> {
        if section == Section::Name && (self.has_objective || !self.rows.is_empty()) {
            return Err(self
                .draft
                .error(line, "a second model starts before the first has its ENDATA"));
        }
        (self.section, self.set, self.in_other_set) = (section, None, false);
        self.close_part()?;
        match section {
            Section::Name => self.draft.name = line.trim()[words[0].len()..].trim(),
            Section::Sense | Section::ObjectiveName if words.len() > 1 => self.setting(words[1])?,
            Section::NotLinear(what) if words.len() > 1 => {
                return Err(self.draft.not_linear(line, what));
            }
            _ => {}
        }
        Ok(())
    }

    fn setting(&mut self, word: &'a str) -> Result<(), ReadError> {
        if self.section == Section::ObjectiveName {
            if self.has_objective && self.objective != Some(word) {
                return Err(self.draft.error(word, "OBJNAME must come before ROWS"));
            }
            self.objective = Some(word);
            return Ok(());
        }
        self.has_sense = true;
        self.draft.sense = match word.to_ascii_uppercase().as_str() {
            "MAX" | "MAXIMIZE" | "MAXIMISE" => Sense::Maximize,
            "MIN" | "MINIMIZE" | "MINIMISE" => Sense::Minimize,
            _ => {
                return Err(self
                    .draft
                    .error(word, format!("the sense must be MAX or MIN, not {}", quote(word))));
            }
        };
        Ok(())
    }

    fn data_line(&mut self, line: &'a str, fields: &mut Fields<'a>) -> Result<(), ReadError> {
        match self.section {
            Section::Sense | Section::ObjectiveName if fields.len() == 1 => {
                return self.setting(fields[0]);
            }
            Section::NotLinear(what) => return Err(self.draft.not_linear(line, what)),
            Section::Name | Section::Sense | Section::ObjectiveName | Section::End => {
                return Err(self.draft.error(
                    line,
                    format!("expected a section such as ROWS, not {}", quote(fields[0])),
                ));
            }
            _ if fields.len() == 1 && !line.starts_with([' ', '\t']) => {
                return Err(self.draft.error(
                    line,
                    format!("{} is not a section that can be read", quote(fields[0])),
                ));
            }
            _ => {}
        }
        if self.section == Section::Columns
            && fields.iter().skip(1).take(2).any(|&word| word == "'MARKER'")
        {
            return self.marker(line, fields);
        }
        if self.layout == Layout::Fixed {
            *fields = Fields::fixed(line).ok_or_else(|| {
                self.draft.error(line, "the fields are not in their fixed columns")
            })?;
        }
        // `$` starts a comment where a row or column would be named, unless one has that name.
        let data = &self.draft;
        let is_name = |word: &str| {
            data.row_names.find(word).or(data.column_names.find(word)).is_some()
                || self.objective == Some(word)
        };
        let first = if matches!(self.section, Section::Rows | Section::Bounds) { 2 } else { 1 };
        fields.cut_at(first, |word| word.starts_with('$') && !is_name(word));
        match self.section {
            Section::Rows => self.row(line, fields),
            Section::Columns => self.column_entries(line, fields),
            Section::Bounds => self.bound(line, fields),
            Section::Sets => self.set_line(line, fields),
            Section::Indicators => self.indicator(line, fields),
            Section::GeneralConstraints => self.general_line(line, fields),
            Section::CurvedCosts | Section::Curves | Section::CurvePoints => {
                self.curve_line(line, fields)
            }
            _ => self.right_hand_sides(line, fields),
        }
    }

    /// Whether a line of the set named `name`, or of the last line's set, is to be used.
    fn in_first_set(&mut self, name: Option<&'a str>) -> bool {
        if let Some(name) = name {
            self.in_other_set = *self.set.get_or_insert(name) != name;
            if self.in_other_set {
                self.draft.warn("set", name, || {
                    format!(
                        "only the first set of a section is used, so {} is passed over",
                        quote(name)
                    )
                });
            }
        }
        !self.in_other_set
    }

    /// A number, or an infinity spelled out.
    fn value(&mut self, word: &str) -> Result<Value, ReadError> {
        if is_infinity(word.strip_prefix(['+', '-']).unwrap_or(word)) {
            return Ok(Value::Infinite { negative: word.starts_with('-') });
        }
        self.draft.numbers.read(word).map(Value::Finite)
    }
}
