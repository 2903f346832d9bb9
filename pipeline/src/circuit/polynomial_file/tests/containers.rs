use std::io::Write;
use std::path::Path;

use flate2::Compression;
use flate2::write::{GzEncoder, ZlibEncoder};

use super::*;
use crate::algebra::stored::Sealed;

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub fn wdx(text: &str) -> Vec<u8> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(text.as_bytes()).unwrap();
    let stream = encoder.finish().unwrap();
    let length = match u8::try_from(stream.len()) {
        Ok(short) if short < 0xff => vec![short],
        _ => [&[0xff][..], &(stream.len() as u64).to_le_bytes()].concat(),
    };
    [&b"WDX1\x01\x02"[..], &[0; 26], &[0xe0], &length, &stream].concat()
}

#[test]
fn every_container_and_encoding_gives_the_same_polynomial() {
    for (computed, p) in ["k4", "w4"].map(circuit) {
        let text = full_form(&p);
        let saved = format!("\u{feff}(* für *)\r\n{}\r\n", text.replace("], T", "],\r\n\u{a0}T"));
        let (start, end) = text.as_bytes().split_at(text.len() / 2);
        let (mut binary, mut json) = (Vec::new(), Vec::new());
        computed.certificate.write_binary(&mut binary).unwrap();
        computed.certificate.write_json(&mut json).unwrap();
        let files = [
            wdx(&text),
            gzip(&wdx(&text)),
            [gzip(start), gzip(end)].concat(),
            saved.clone().into_bytes(),
            saved.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            saved.encode_utf16().skip(1).flat_map(u16::to_be_bytes).collect(),
            saved.chars().flat_map(|c| (c as u32).to_le_bytes()).collect(),
            saved.chars().skip(1).map(|c| c as u8).collect(),
            gzip(&binary),
            binary,
            json,
        ];
        for (index, file) in files.iter().enumerate() {
            assert!(must_read(file) == p, "file {index}");
        }
    }
}

#[test]
fn a_file_that_is_cut_anywhere_is_refused() {
    let text = full_form(&circuit("k4").1);
    for file in [wdx(&text), gzip(text.as_bytes()), text.into_bytes()] {
        for length in 0..file.len() {
            assert!(try_read(&file[..length]).is_err(), "{length} bytes of {}", file.len());
        }
    }
}

#[test]
fn the_published_files_have_the_reference_digests() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/published");
    if !folder.is_dir() {
        // Past the harness, which hides what a passing test prints.
        writeln!(std::io::stderr(), "skipped: there is no ../shared/published").unwrap();
        return;
    }
    for (file, digest) in [
        ("k4", "4cdafcda3777ab8dcd5ab67912134bff7149b2a97c53d8732ca4657500a2ea41"),
        ("wheel4", "fffb056680285d42879e44aa35aaeb42a3bbc182da269f4cfa3c166f03d7cf41"),
        ("doubleBanana2D", "32e0659f9d7485fdacd2fc9dd9a9b782dd61bf2e850e78e61e72a7717b5cabed"),
        ("wheel5", "cb9bf8838110ce236c515328e9f1842a4f453a59cab4038ef9352ed187a6a456"),
    ] {
        let read = read_polynomial(folder.join(format!("{file}.wdx")), &context()).unwrap();
        let names: Vec<_> = read.support.edges().iter().map(|edge| edge.variable()).collect();
        let sealed = Sealed::new(&read.poly.into_primitive().1, &names).unwrap();
        assert_eq!(sealed.digest.to_hex().as_str(), digest, "{file}");
    }
}

#[test]
fn every_export_reads_back() {
    use Format::*;
    for (computed, p) in ["k4", "w4", "double-banana"].map(circuit) {
        for format in
            [Terms, Text, Json, Latex, Mathematica, Maple, Singular, Macaulay2, Sage, Sympy]
        {
            let text = exported(&computed, format);
            assert!(must_read(&text) == p, "{format:?}");
            assert!(must_read(text.replace('\n', "\r\n")) == p, "{format:?}");
        }
    }
}

#[test]
fn an_exported_script_that_is_cut_or_changed_is_noticed() {
    let (computed, p) = circuit("w4");
    for format in [Format::Mathematica, Format::Maple, Format::Singular, Format::Macaulay2] {
        let text = exported(&computed, format);
        let ends = text.match_indices([';', ':']).map(|(at, _)| at + 1);
        for length in ends.chain(text.len() - 60..text.len()).chain(1000..1040) {
            let cut = try_read(&text[..length]);
            assert!(cut.ok().is_none_or(|cut| cut == p), "{format:?}, {length} bytes");
        }
    }
    let module = exported(&computed, Format::Sympy);
    assert!(try_read(module.replace("[1:]", "[2:]")).is_err());
    assert!(try_read(module.trim_end().to_owned() + " + 1").is_err());
    assert!(must_read(module + "p = p + 1") != p);
}
