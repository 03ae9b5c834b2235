use crate::{algebra, refused, warnings};

/// A model of one variable and one row, with more sections after its matrix.
fn with(kind: char, rest: &str) -> String {
    format!("NAME\nROWS\n N obj\n {kind} r\nCOLUMNS\n x obj 1 r 1\n{rest}\nENDATA\n")
}

#[test]
fn fixed_format_allows_blanks_in_names_and_blank_fields() {
    let text = "\
NAME          A MODEL
* a comment
ROWS
 N  COST
 L  MY ROW
 G  RHS
COLUMNS
    MY VAR    COST               1.5   MY ROW            1D+3
              RHS                 1.   $ a remark
    BOUNDS    MY ROW             -.5
RHS
              MY ROW               4   RHS                  2
BOUNDS
 UP           MY VAR               9
ENDATA
";
    assert_eq!(
        algebra(text),
        "min 1.5 MY VAR; MY ROW: 1000 MY VAR - 0.5 BOUNDS <= 4; RHS: MY VAR >= 2; 0 <= MY VAR <= 9;"
    );
}

#[test]
fn ranges_of_either_sign_on_each_kind_of_row() {
    for (kind, range, low, high) in [
        ('L', 2, 3, 5),
        ('L', -2, 3, 5),
        ('G', 2, 5, 7),
        ('G', -2, 5, 7),
        ('E', 2, 5, 7),
        ('E', -2, 3, 5),
    ] {
        let text = with(kind, &format!("RHS\n rhs r 5\nRANGES\n rng r {range}"));
        assert_eq!(algebra(&text), format!("min x; r: {low} <= x <= {high};"));
    }
}

#[test]
fn every_linear_kind_of_bound() {
    for (bound, expected) in [
        ("UP b x 4", "0 <= x <= 4;"),
        ("LO b x -1/3", "x >= -1/3;"),
        ("FX b x 4.452e-09", "x = 4.452e-9;"),
        ("FR b x", "free x;"),
        ("MI x", "free x;"),
        ("LO b x 1\n PL b x", "x >= 1;"),
        ("BV b x", "bin x;"),
        ("LI b x 2\n UI b x 7", "int x; 2 <= x <= 7;"),
    ] {
        assert_eq!(
            algebra(&with('G', &format!("BOUNDS\n {bound}"))),
            format!("min x; r: x >= 0; {expected}")
        );
    }
}

#[test]
fn conventions_that_change_the_model_come_with_a_warning() {
    for (section, expected) in [
        ("BOUNDS\n UP b x -2", "min x; r: x <= 0; free x; x <= -2;"),
        ("BOUNDS\n LO b x -1e30", "min x; r: x <= 0; free x;"),
        ("RHS\n rhs obj 7", "min x - 7; r: x <= 0;"),
        ("RHS\n first r 1\n second r 2", "min x; r: x <= 1;"),
    ] {
        let text = with('L', section);
        assert_eq!((algebra(&text).as_str(), warnings(&text).len()), (expected, 1), "{section}");
    }
}

#[test]
fn sense_markers_and_extra_objective_rows() {
    let text = "NAME\nOBJSENSE\n MAX\nROWS\n N obj\n N other\nCOLUMNS\n m 'MARKER' 'INTORG'\n x obj 1 other 2\n \
                y obj 1\n m 'MARKER' 'INTEND'\n z obj 1\nBOUNDS\n UP b y 5\nENDATA";
    assert_eq!(algebra(text), "max x + y + z; other: 2 x <= inf; bin x; int y; 0 <= y <= 5;");
}

#[test]
fn a_bad_file_is_refused_with_its_line_and_cause() {
    refused(&with('L', " y nowhere 1"), 7, "`nowhere`");
    refused(&with('L', " x r 2"), 7, "`r`");
    refused(&with('L', " y r 1,5"), 7, "comma");
    refused(&with('L', " y r NaN"), 7, "not a number");
    refused(&with('L', " y r 1e999999999"), 7, "exponent");
    refused(&with('L', " y r 1/0"), 7, "zero");
    refused(&with('Q', ""), 4, "`Q`");
    refused(&with('L', "BOUNDS\n PI b x 3"), 8, "partial integer");
    refused(&with('L', "QUADOBJ\n x x 1"), 8, "quadratic");
    refused(with('L', "RHS\n rhs r 1").trim_end_matches("ENDATA\n"), 8, "cut short");
}
