use crate::{algebra, refused, warnings};

#[test]
fn keywords_in_all_their_spellings() {
    for (max, subject, bounds, general, binary) in [
        ("Maximize", "Subject To", "Bounds", "General", "Binary"),
        ("MAXIMISE", "such that", "BOUND", "generals", "binaries"),
        ("max", "s.t.", "bounds", "gen", "bin"),
        ("Maximum", "ST", "Bounds", "Integers", "BINARY"),
    ] {
        let text = format!(
            "{max}\n x + y\n{subject}\n c: x + y <= 4\n{bounds}\n x <= 3\n{general}\n x\n{binary}\n y\nend"
        );
        assert_eq!(algebra(&text), "max x + y; c: x + y <= 4; int x; 0 <= x <= 3; bin y;");
    }
}

#[test]
fn terms_constants_ranges_and_comments() {
    let text = "\\ a comment\nMinimize\n obj: 2x + 3 y - x + 7 \\ another\n + 1/3 z\nSubject To\n \
                x + y =< 4\n r: -1 <= x - y\n <= 2\n x + 2 => 3e-1\n 2 y = x + 4.452e-09\nEnd";
    assert_eq!(
        algebra(text),
        "min x + 3 y + 1/3 z + 7; c1: x + y <= 4; r: -1 <= x - y <= 2; c3: x >= -1.7; c4: -x + 2 y = 4.452e-9;"
    );
}

#[test]
fn bounds_of_every_kind() {
    let text = "min\n a + b + c + d + f\nst\nbounds\n a free\n -inf <= b <= 5\n c = 2\n 1 <= d <= +Infinity\n -1e30 <= f <= 1e+30\nend";
    assert_eq!(
        algebra(text),
        "min a + b + c + d + f; free a; free b; b <= 5; c = 2; d >= 1; free f;"
    );
    assert!(warnings(text)[0].contains("1e30"));
}

#[test]
fn names_may_have_odd_characters() {
    let text = "min\n x[1,2] + y(a,b) + _z.1#{}!@$%&?'~ + größe\nst\n my.row#1: x[1,2] >= 1\nend";
    assert_eq!(
        algebra(text),
        "min x[1,2] + y(a,b) + _z.1#{}!@$%&?'~ + größe; my.row#1: x[1,2] >= 1;"
    );
}

#[test]
fn a_parenthesis_is_a_part_of_a_name_and_groups_nothing() {
    let text = "min\n 2 a( + 3 b)\nst\nend";
    assert_eq!((algebra(text).as_str(), warnings(text).len()), ("min 2 a( + 3 b);", 1));
    refused("min\n 2 (a + b)\nst\nend", 2, "no parentheses");
}

#[test]
fn the_dialect_of_lp_solve() {
    let text =
        "/* demo */ max: 3x + 2y; // profit\ncap: x + y <= 4;\nx <= 3;\n-2 <= x - y <= 8;\nint y;";
    assert_eq!(
        algebra(text),
        "max 3 x + 2 y; cap: x + y <= 4; R2: -2 <= x - y <= 8; 0 <= x <= 3; int y;"
    );
}

#[test]
fn sums_that_would_grow_without_end_are_refused() {
    for variable in ["x", ""] {
        let terms: String =
            (0..50_000).map(|n| format!(" + 1/{} {variable}", 1_000_000_000 + n)).collect();
        refused(&format!("min\n{terms}\nst\nend"), 2, "limit of 128 MiB");
    }
}

#[test]
fn what_is_not_linear_is_refused() {
    refused("min\n x + [ x^2 ] / 2\nst\n x >= 1\nend", 2, "quadratic");
    refused("min\n x\nst\n b = 1 -> x >= 1\nend", 4, "indicator");
    refused("min\n x\nst\ngeneral constraints\n x = EXP ( y )\nend", 5, "general constraint `EXP`");
}

#[test]
fn what_is_ambiguous_or_cut_short_is_refused() {
    refused("min\n x\nst\n c: 1,5 x >= 1\nend", 4, "comma");
    refused("min\n x\nst\n c: x >= 1\n", 4, "cut short");
    refused("max: x;\nc: x <= 4", 2, "cut short");
    refused("min\n x\nst\n c: x >= 1\n c: x <= 2\nend", 5, "`c`");
    refused("min\n x\nst\n c: x + y\nend", 5, "expected");
    refused("min\n 1e999999999 x\nst\nend", 2, "exponent");
    refused(&format!("min\n {} x\nst\nend", "7".repeat(100_001)), 2, "limit");
}
