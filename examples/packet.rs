//! A packet has a header, options that are padded to four bytes, and records. The compiler finds how many
//! records can fit, and proves that a length always fits its field.

#[repr(C)]
struct Header {
    length: u16,
    kind: u16,
    sequence: u32,
}

type Record = [u32; 3];

const MTU: usize = 1280;
const MOST_OPTIONS: usize = 38;

const MOST_RECORDS: usize = exact_lp::optimum! {
    const MTU, MOST_OPTIONS, {size_of::<Header>()} as HEADER, {size_of::<Record>()} as RECORD;
    var options: u8, records: u32;
    let start = HEADER + 4 ceil(options / 4);
    options <= MOST_OPTIONS;
    start + RECORD * records <= MTU;

    max records;
    aligned: prove (start + RECORD * records) % 4 = 0;
    fits: prove start + RECORD * records <= u16::MAX;
};

fn main() {
    let records = [Record::default(); MOST_RECORDS];
    println!("a packet has room for {} records", records.len());
    assert_eq!(records.len(), (MTU - size_of::<Header>()) / size_of::<Record>());
}
