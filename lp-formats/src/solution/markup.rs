//! CPLEX's solutions in XML, and Gurobi's in JSON.

use std::collections::BTreeMap;

use exact_lp_model::BasisStatus;
use quick_xml::XmlVersion;
use quick_xml::events::Event;
use serde_json::value::RawValue;

use super::{Entry, Label, Listing, no_point};
use crate::ReadError;

/// Of several solutions in one file, this is the first.
pub fn cplex(text: &str) -> Result<Listing<'_>, ReadError> {
    let (mut reader, mut listing) = (quick_xml::Reader::from_str(text), Listing::default());
    loop {
        let place = text.get(reader.buffer_position() as usize..).unwrap_or_default();
        let malformed =
            |cause: String| ReadError::at(text, place, format!("this is not XML: {cause}"));
        let element = match reader.read_event().map_err(|it| malformed(it.to_string()))? {
            Event::Start(element) | Event::Empty(element) => element,
            Event::End(end) if end.name().as_ref() == "CPLEXSolution" => return Ok(listing),
            Event::Eof => {
                return Err(ReadError::at_end(
                    text,
                    "the file is cut short, or is no solution of CPLEX",
                ));
            }
            _ => continue,
        };
        let list = match element.name().as_ref() {
            "variable" => &mut listing.columns,
            "constraint" => &mut listing.rows,
            _ => continue,
        };
        let mut entry = Entry { label: Label::Number(list.len()), place, value: "", status: None };
        for attribute in element.attributes() {
            let attribute = attribute.map_err(|it| malformed(it.to_string()))?;
            let value = attribute
                .normalized_value(XmlVersion::Implicit1_0)
                .map_err(|it| malformed(it.to_string()))?;
            match (attribute.key.as_ref(), &*value) {
                ("name", name) => entry.label = Label::Name(name.to_owned().into()),
                ("index", number) if matches!(entry.label, Label::Number(_)) => {
                    entry.label =
                        Label::Number(number.parse().map_err(|_| malformed("a bad index".into()))?);
                }
                ("value", value) => {
                    entry.value = place.find(value).map_or("", |at| &place[at..at + value.len()])
                }
                ("status", "BS") => entry.status = Some(BasisStatus::Basic),
                ("status", "UL") => entry.status = Some(BasisStatus::AtUpper),
                ("status", _) => entry.status = Some(BasisStatus::AtLower),
                _ => {}
            }
        }
        list.push(entry);
    }
}

/// An object whose values are still text, so that no digit is lost.
type Object<'a> = BTreeMap<String, &'a RawValue>;

pub fn gurobi(text: &str) -> Result<Listing<'_>, ReadError> {
    let malformed =
        |error: serde_json::Error| ReadError::new(format!("not a solution of Gurobi: {error}"));
    let whole: Object = serde_json::from_str(text).map_err(malformed)?;
    if whole.contains_key("format") && whole.contains_key("status") {
        return Err(ReadError::new(
            "this is an answer of exact-lp, which has its own proof: use `verify`, not `check`",
        ));
    } else if !whole.contains_key("SolutionInfo") {
        return Err(ReadError::new(format!("this is no solution of Gurobi{}", super::KNOWN)));
    }
    let list = |[key, name, status]: [&str; 3]| -> Result<Vec<Entry>, ReadError> {
        let objects: Vec<Object> = whole
            .get(key)
            .map_or(Ok(Vec::new()), |it| serde_json::from_str(it.get()))
            .map_err(malformed)?;
        let entry = |object: Object<'_>| -> Option<(String, Option<BasisStatus>)> {
            let status = object.get(status).map(|code| match code.get().trim_matches('"') {
                "0" => BasisStatus::Basic,
                "-2" => BasisStatus::AtUpper,
                _ => BasisStatus::AtLower,
            });
            Some((serde_json::from_str(object.get(name)?.get()).ok()?, status))
        };
        let mut entries = Vec::new();
        for object in objects {
            let value = object.get("X").map_or("", |value| value.get().trim_matches('"'));
            match entry(object) {
                Some((name, status)) => entries.push(Entry {
                    label: Label::Name(name.into()),
                    place: value,
                    value,
                    status,
                }),
                None if key == "Vars" => {
                    return Err(ReadError::at(text, value, "this variable has no `VarName`"));
                }
                None => {}
            }
        }
        Ok(entries)
    };
    if !whole.contains_key("Vars") && !text.contains("\"ObjVal") {
        return Err(no_point(text, text));
    }
    Ok(Listing {
        columns: list(["Vars", "VarName", "VBasis"])?,
        rows: list(["Constrs", "ConstrName", "CBasis"])?,
    })
}
