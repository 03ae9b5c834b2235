//! The solution files that are lines of text.

use exact_lp_model::BasisStatus;
use exact_lp_model::contents::Data;

use super::{Entry, Label, Listing, lines, no_point};
use crate::ReadError;
use crate::aliases::Aliases;

/// Each variable's name and value, as slices of the file.
pub type Entries<'a> = Vec<(&'a str, &'a str)>;

/// Splits off a line's last word. What comes before may be a name with blanks in it.
fn split_last<'a>(text: &str, line: &'a str) -> Result<(&'a str, &'a str), ReadError> {
    let (rest, last) = line
        .rsplit_once([' ', '\t'])
        .ok_or_else(|| ReadError::at(text, line, "expected a name and a value"))?;
    Ok((rest.trim_end(), last))
}

pub fn highs(text: &str) -> Result<Entries<'_>, ReadError> {
    let mut lines = lines(text).take_while(|line| !line.starts_with("# Dual"));
    let heading = lines
        .find(|line| line.starts_with("# Columns") || *line == "None")
        .unwrap_or(text.trim_start());
    let count = heading.strip_prefix("# Columns").ok_or_else(|| no_point(text, heading))?.trim();
    // A negative count says that only the nonzeros follow, each with its index.
    let sparse = count.starts_with('-');
    let count: usize = count
        .trim_start_matches('-')
        .trim_end_matches(" sparse")
        .parse()
        .map_err(|_| ReadError::at(text, count, "expected a count"))?;
    let entry = |line| {
        if sparse { split_last(text, split_last(text, line)?.0) } else { split_last(text, line) }
    };
    let entries = lines
        .take(count)
        .take_while(|line| !line.starts_with("# Rows"))
        .map(entry)
        .collect::<Result<Entries, _>>()?;
    if entries.len() < count {
        return Err(ReadError::at_end(
            text,
            format!("the file is cut short: it has {} of {count} values", entries.len()),
        ));
    }
    Ok(entries)
}

/// HiGHS's "pretty" table, whose last columns are the primal, the dual, perhaps a type, and the name.
pub fn highs_table(text: &str) -> Result<Entries<'_>, ReadError> {
    let mut rows = text.trim_start().lines().skip(1);
    let heading = rows.next().unwrap_or(text);
    let Some(end) = heading
        .find("Primal")
        .map(|start| start + "Primal".len())
        .filter(|_| heading.contains("Name"))
    else {
        return Err(ReadError::at(text, heading, "expected the headings Primal and Name"));
    };
    if !lines(text).any(|line| line == "Rows") {
        return Err(ReadError::at_end(text, "the file is cut short: it has no table of rows"));
    }
    let entry = |line| {
        let line: &str = line;
        // The cells may be blank, so the value is found by where its heading ends.
        let aligned =
            line.get(..end).filter(|cells| !cells.ends_with(' ') && line[end..].starts_with(' '));
        let value = aligned
            .and_then(|cells| cells.rsplit(' ').next())
            .ok_or_else(|| no_point(text, line))?;
        Ok((split_last(text, line.trim_end())?.1, value))
    };
    rows.take_while(|line| line.trim() != "Rows").map(entry).collect()
}

/// Lines of an index, a name, a value and a reduced cost. If rows are listed too, they come first,
/// and nothing marks their end but a lower index, or names that only a variable has.
pub fn cbc<'a>(text: &'a str, data: &Data, columns: &Aliases) -> Result<Entries<'a>, ReadError> {
    let (mut entries, mut indices) = (Entries::new(), Vec::new());
    for line in lines(text).skip(1) {
        let (index, rest) = line.trim_start_matches(['*', ' ']).split_once(' ').unwrap_or_default();
        let index = index.parse::<usize>();
        indices.push(
            index.map_err(|_| {
                ReadError::at(text, line, "expected an index, a name and two values")
            })?,
        );
        entries.push(split_last(text, split_last(text, rest.trim())?.0)?);
    }
    let rows = Aliases::of_rows(data.row_names());
    let is_row = |&at: &usize| {
        let (name, index) = (entries[at].0, Some(indices[at]));
        let (row, column) = (rows.find(name), columns.find(name));
        row.is_some() && column.is_none() || row == index && column != index
    };
    let restart = (1..indices.len()).rfind(|&at| indices[at] <= indices[at - 1]);
    let leading = (0..entries.len()).take_while(|&at| rows.find(entries[at].0).is_some());
    let first = restart.or(leading.filter(is_row).last().map(|last| last + 1)).unwrap_or(0);
    Ok(entries.split_off(first))
}

/// Lines of a name and a value, with the headings and remarks that Gurobi and SCIP add.
pub fn plain<'a>(text: &'a str, columns: &Aliases) -> Result<Entries<'a>, ReadError> {
    let mut entries = Entries::new();
    for line in lines(text) {
        let starts_with = |start: &str| {
            line.get(..start.len()).is_some_and(|own| own.eq_ignore_ascii_case(start))
        };
        if starts_with("no solution available") || starts_with("=infeas=") {
            return Err(no_point(text, line));
        }
        let is_variable = || {
            line.split([' ', '\t', '='])
                .next()
                .is_some_and(|name| name != "#" && columns.find(name).is_some())
        };
        if !["#", "solution status:", "objective value:", "=obj="].into_iter().any(starts_with)
            || starts_with("#") && is_variable()
        {
            let line = line.rsplit_once("(obj:").map_or(line, |(entry, _)| entry.trim_end());
            let assigned =
                line.rsplit_once('=').filter(|(_, value)| !value.trim().contains([' ', '\t']));
            entries.push(assigned.map_or_else(
                || split_last(text, line),
                |(name, value)| Ok((name.trim(), value.trim())),
            )?);
        }
    }
    if entries.is_empty() && !text.to_ascii_lowercase().contains("obj") {
        return Err(no_point(text, text));
    }
    Ok(entries)
}

/// The lines after the first that `starts` a list, up to one that `ends` it, each as a name and a value.
fn list<'a>(
    text: &'a str,
    starts: impl Fn(&str) -> bool,
    ends: impl Fn(&str) -> bool,
    entry: impl Fn(&'a str) -> Option<&'a str>,
) -> Result<Entries<'a>, ReadError> {
    let mut lines = lines(text).skip_while(|line| !starts(line));
    lines.next().ok_or_else(|| no_point(text, text))?;
    let mut entries = Entries::new();
    for line in lines {
        if ends(line) {
            return Ok(entries);
        }
        entries.extend(entry(line).map(|entry| split_last(text, entry)).transpose()?);
    }
    Err(ReadError::at_end(text, "the file is cut short"))
}

pub fn soplex(text: &str) -> Result<Entries<'_>, ReadError> {
    list(
        text,
        |line| line.starts_with("Primal solution"),
        |line| line.starts_with("All other"),
        Some,
    )
}

pub fn qsopt(text: &str) -> Result<Entries<'_>, ReadError> {
    let entries = list(text, |line| line == "VARS:", |line| line.ends_with(':'), Some);
    // Only an LP has more lists after that of the variables.
    let rest = || {
        lines(text)
            .skip_while(|line| *line != "VARS:")
            .skip(1)
            .map(|line| split_last(text, line))
            .collect()
    };
    let entries: Entries = entries.or_else(|error| {
        if text.contains("VARS:") && text.ends_with('\n') { rest() } else { Err(error) }
    })?;
    Ok(entries
        .into_iter()
        .map(|(name, value)| (name.trim_end_matches('=').trim_end(), value))
        .collect())
}

/// Xpress's `.slx`, which has slacks, duals and reduced costs under other letters.
pub fn xpress(text: &str) -> Result<Entries<'_>, ReadError> {
    list(
        text,
        |line| line.starts_with("NAME"),
        |line| line == "ENDATA",
        |line| line.strip_prefix("C ").map(str::trim),
    )
}

fn glpk_status(word: &str) -> Option<BasisStatus> {
    match word {
        "b" | "B" => Some(BasisStatus::Basic),
        "u" | "NU" => Some(BasisStatus::AtUpper),
        "l" | "f" | "s" | "NL" | "NF" | "NS" => Some(BasisStatus::AtLower),
        _ => None,
    }
}

/// What `glpsol -w` writes: by number, a status if there is a basis, and a value.
pub fn glpk_raw<'a>(text: &'a str, data: &Data) -> Result<Listing<'a>, ReadError> {
    let mut listing = Listing::default();
    for line in lines(text) {
        let words = Vec::from_iter(line.split_whitespace().take(7));
        let malformed = || ReadError::at(text, line, "this is no line of `glpsol -w`");
        match words[..] {
            ["c", ..] => {}
            ["s", "bas", _, _, "n" | "u", ..] | ["s", "mip" | "ipt", _, _, "n" | "u", ..] => {
                return Err(no_point(text, line));
            }
            ["s", _, _, count, ..] => {
                let own = data.columns().len();
                if !count.parse().is_ok_and(|count: usize| count == own || count == own + 1) {
                    return Err(ReadError::at(
                        text,
                        line,
                        format!("the solution has {count} variables, and the model {own}"),
                    ));
                }
            }
            [kind @ ("i" | "j"), number, ref rest @ ..] => {
                let number = number
                    .parse::<usize>()
                    .ok()
                    .and_then(|it| it.checked_sub(1))
                    .ok_or_else(malformed)?;
                let status = rest.first().and_then(|word| glpk_status(word));
                let value = rest.get(usize::from(status.is_some())).ok_or_else(malformed)?;
                let entry = Entry { label: Label::Number(number), place: line, value, status };
                if kind == "i" { listing.rows.push(entry) } else { listing.columns.push(entry) }
            }
            ["e", ..] => return Ok(listing),
            _ => return Err(malformed()),
        }
    }
    Err(ReadError::at_end(text, "the file is cut short"))
}

/// The report of `glpsol -o`, which has six digits. A long name has a line to itself.
pub fn glpk_report(text: &str) -> Result<Listing<'_>, ReadError> {
    if let Some(line) = lines(text)
        .find(|it| it.starts_with("Status:") && (it.ends_with("UNDEFINED") || it.contains("EMPTY")))
    {
        return Err(no_point(text, line));
    } else if !text.contains("End of output") {
        return Err(ReadError::at_end(text, "the file is cut short"));
    }
    let table = |heading: &str| -> Result<Vec<Entry>, ReadError> {
        let lines = text.lines().skip_while(|line| !line.contains(heading)).skip(2);
        let (mut lines, mut entries) =
            (lines.take_while(|line| !line.trim().is_empty()), Vec::new());
        while let Some(line) = lines.next() {
            let mut words = Vec::from_iter(line.split_whitespace().take(5));
            if words.len() == 2 {
                words.extend(lines.next().unwrap_or_default().split_whitespace().take(3));
            }
            let status = words.get(2).and_then(|word| glpk_status(word));
            let at = 2 + usize::from(status.is_some() || words.get(2) == Some(&"*"));
            let value = words.get(at).ok_or_else(|| {
                ReadError::at(text, line, "expected a number, a name and a value")
            })?;
            entries.push(Entry {
                label: Label::Name(words[1].into()),
                place: words[1],
                value,
                status,
            });
        }
        Ok(entries)
    };
    Ok(Listing { rows: table("Row name")?, columns: table("Column name")? })
}
