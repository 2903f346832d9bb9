//! What may be wrapped round a polynomial: gzip, and Mathematica's `.wdx`.

use std::cell::Cell;
use std::io::{self, BufRead, BufReader, Read};
use std::rc::Rc;

use flate2::bufread::{MultiGzDecoder, ZlibDecoder};

use super::{refuse, unreadable};
use crate::base::{Cause, Fault, Result};

pub type Stream<'a> = Box<dyn Read + 'a>;

/// A file may unpack to this many bytes, and [`RATIO`] more for each of its own.
const ALLOWANCE: u64 = 32 << 20;
/// The published polynomials reach 31, and deflate at most 1032.
const RATIO: u64 = 250;

const EXPORT_TEXT: &str =
    "in Mathematica, save the polynomial p as text with Put[p, \"p.txt\"], and give that file";

pub enum Content<'a> {
    /// In the binary form.
    Certificate(Stream<'a>),
    Text(Stream<'a>),
}

/// Unwraps a file, which is known by its first bytes.
pub fn open(source: Stream) -> Result<Content> {
    let packed = Rc::new(Cell::new(0));
    let unpacked = |inner| Box::new(Unpacked { inner, packed: packed.clone(), given: 0 });
    let (mut start, mut stream) = look(Box::new(Counted(source, packed.clone())))?;
    if start.starts_with(&[0x1f, 0x8b]) {
        let gzip: Stream = Box::new(MultiGzDecoder::new(buffered(stream)));
        (start, stream) = look(unpacked(gzip))?;
    }
    let has = |mark: &[u8]| start.windows(mark.len()).any(|window| window == mark);
    match start[..] {
        [b'W', b'D', b'X', ..] => Ok(Content::Text(unpacked(open_wdx(&start, stream)?))),
        _ if start.starts_with(b"ELIMCERT") => Ok(Content::Certificate(stream)),
        _ if has(b"(*This is a Wolfram Language binary dump")
            || has(b"(*This is a Mathematica binary dump") =>
        {
            refuse(format!("only Mathematica reads an .mx file; {EXPORT_TEXT}"))
        }
        _ if has(b"Content-type: application/vnd.wolfram")
            || has(b"Content-type: application/mathematica")
            || start.starts_with(b"Notebook[") =>
        {
            refuse(format!("this is a notebook; {EXPORT_TEXT}"))
        }
        [b'8', b':', b'f', ..] | [b'8', b'C', b':', ..] | [b'1', b':', b'e', b'J', ..] => {
            refuse(format!("this is the output of Compress or a .wxf file; {EXPORT_TEXT}"))
        }
        [b'P', b'K', 3, 4, ..]
        | [0x1f, 0x8b, ..]
        | [b'B', b'Z', b'h', b'1'..=b'9', ..]
        | [0xfd, b'7', b'z', b'X', b'Z', ..]
        | [0x28, 0xb5, 0x2f, 0xfd, ..] => {
            refuse("this is an archive, or compressed otherwise than by gzip once; unpack it first")
        }
        [b'%', b'P', b'D', b'F', b'-', ..] => refuse("this is a PDF; give the polynomial as text"),
        _ => Ok(Content::Text(stream)),
    }
}

/// The first bytes of a stream, and the whole stream.
fn look(mut stream: Stream) -> Result<(Vec<u8>, Stream)> {
    let mut start = Vec::new();
    stream.by_ref().take(256).read_to_end(&mut start).map_err(unreadable)?;
    Ok((start.clone(), Box::new(io::Cursor::new(start).chain(stream))))
}

fn buffered(stream: Stream) -> BufReader<Stream> {
    BufReader::with_capacity(1 << 16, stream)
}

/// `WDX1`, a header up to offset 32, the byte E0, a length, then FullForm text as a zlib stream.
fn open_wdx<'a>(start: &[u8], mut stream: Stream<'a>) -> Result<Stream<'a>> {
    let (length, offset) = match (start.get(3), start.get(32..).unwrap_or_default()) {
        (Some(b'1'), [0xe0, 0xff, rest @ ..]) => {
            (u64::from_le_bytes(*rest.first_chunk().ok_or_else(damaged)?), 42)
        }
        (Some(b'1'), &[0xe0, length, ..]) => (length.into(), 34),
        (Some(b'1'), [] | [0xe0]) => return Err(damaged()),
        _ => return Err(other_layout()),
    };
    if start.get(offset).is_some_and(|method| method & 0x0f != 8) {
        return Err(other_layout());
    }
    stream.read_exact(&mut [0; 42][..offset]).map_err(unreadable)?;
    Ok(Box::new(Wdx { text: ZlibDecoder::new(buffered(stream)), length }))
}

fn other_layout() -> Fault {
    Cause::Syntax
        .fault(format!("this .wdx file has a layout that Eliminant cannot read; {EXPORT_TEXT}"))
}

fn damaged() -> Fault {
    Cause::Syntax.fault("the compressed data is cut short or damaged")
}

struct Wdx<'a> {
    text: ZlibDecoder<BufReader<Stream<'a>>>,
    length: u64,
}

impl Read for Wdx<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.text.read(buffer)?;
        if count == 0 && !buffer.is_empty() {
            if self.text.total_in() != self.length {
                return Err(io::Error::other(damaged()));
            }
            if !self.text.get_mut().fill_buf()?.is_empty() {
                return Err(io::Error::other(other_layout()));
            }
        }
        Ok(count)
    }
}

struct Counted<'a>(Stream<'a>, Rc<Cell<u64>>);

impl Read for Counted<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.0.read(buffer)?;
        self.1.set(self.1.get() + count as u64);
        Ok(count)
    }
}

/// Words the errors of a decompressor, and stops one that gives far more than it takes.
struct Unpacked<'a> {
    inner: Stream<'a>,
    packed: Rc<Cell<u64>>,
    given: u64,
}

impl Read for Unpacked<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        use io::ErrorKind::{InvalidData, InvalidInput, UnexpectedEof};
        let count = self.inner.read(buffer).map_err(|error| match error.kind() {
            InvalidData | InvalidInput | UnexpectedEof => io::Error::other(damaged()),
            _ => error,
        })?;
        self.given += count as u64;
        if self.given > ALLOWANCE + RATIO * self.packed.get() {
            return Err(io::Error::other(Cause::Size.fault(format!(
                "it unpacks to more than {RATIO} times its size, the limit; \
                 if it is a polynomial, give it unpacked"
            ))));
        }
        Ok(count)
    }
}
