//! Why a job stopped, and where.

use std::{fmt, io};

use super::{Message, Setting, message};

/// The result of a job, or of a reader.
pub type Result<T, E = Fault> = std::result::Result<T, E>;

/// The kind of a [`Fault`]. Programs decide by this, never by the message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// A file or a stream failed.
    Io(io::ErrorKind),
    /// The input is not written in any form that is read.
    Syntax,
    /// The input was read, and has a value that is out of range or contradicts another.
    Invalid,
    /// The graph is not a rigidity circuit.
    NotCircuit,
    /// The framework moves.
    Flexible,
    /// The equations are not of the kind that the job can answer for: too few, say, or dependent.
    Degenerate,
    /// The certificate is of another kind than the job takes.
    WrongKind,
    /// The computer algebra system cannot be loaded, or has no licence.
    Unavailable,
    /// The job needs more memory than the context allows.
    Memory,
    /// The input or the result is past a fixed limit of size.
    Size,
    /// The job would take, or took, more steps or time than it may.
    Work,
    /// The methods that there are cannot decide this case.
    Undecided,
    /// The context asked the job to stop.
    Cancelled,
    /// One of the library's checks on its own work failed, so no result was given.
    Internal,
}

impl Cause {
    /// Whether the input is good, and the job is past a limit.
    pub fn is_limit(self) -> bool {
        matches!(self, Self::Memory | Self::Size | Self::Work | Self::Undecided)
    }

    /// Whether what the job was given cannot be used. A failed file or stream does not count.
    pub fn is_input(self) -> bool {
        !self.is_limit() && !matches!(self, Self::Io(_) | Self::Cancelled | Self::Internal)
    }

    /// A fault with this cause.
    #[cold]
    pub fn fault(self, message: impl Into<Message>) -> Fault {
        Fault(Box::new(Details { cause: self, place: None, message: message.into(), source: None }))
    }
}

/// What a [`Fault`] is about.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Place {
    /// A file, a stream, or a text that was given inline.
    #[non_exhaustive]
    Input {
        /// Its path, or what it is, as in `standard input`.
        name: String,
        /// From 1.
        line: Option<usize>,
        /// In characters, from 1.
        column: Option<usize>,
    },
    /// An argument of the job.
    Setting(Setting),
}

impl Place {
    /// An input as a whole.
    pub fn input(name: impl fmt::Display) -> Self {
        Self::Input { name: name.to_string(), line: None, column: None }
    }

    pub(crate) fn line(name: impl fmt::Display, line: usize) -> Self {
        Self::Input { name: name.to_string(), line: Some(line), column: None }
    }
}

impl From<&Place> for Message {
    fn from(place: &Place) -> Self {
        match place {
            Place::Setting(setting) => Self::from(*setting),
            Place::Input { name, line, column } => {
                let line = line.map(|line| format!(", line {line}")).unwrap_or_default();
                let column = column.map(|column| format!(", column {column}")).unwrap_or_default();
                format!("{name}{line}{column}").into()
            }
        }
    }
}

/// Why a job stopped: a cause and a place for programs, and a message that names both for people.
#[derive(Debug)]
pub struct Fault(Box<Details>);

#[derive(Debug)]
struct Details {
    cause: Cause,
    place: Option<Place>,
    message: Message,
    source: Option<io::Error>,
}

impl Fault {
    /// A failed file or stream. `doing` says what failed, as in `cannot read a.csv`.
    pub fn io(doing: impl Into<Message>, source: io::Error) -> Self {
        let mut fault = Cause::Io(source.kind()).fault(doing);
        fault.0.source = Some(source);
        fault
    }

    /// What kind of fault it is.
    pub fn cause(&self) -> Cause {
        self.0.cause
    }

    /// Where it is, if it is in one place. Of nested inputs, this is the outermost.
    pub fn place(&self) -> Option<&Place> {
        self.0.place.as_ref()
    }

    /// All that there is to tell the user.
    pub fn message(&self) -> Message {
        let words = self.0.message.clone();
        match &self.0.source {
            Some(source) => message![words, format!(": {source}")],
            None if self.cause() == Cause::Internal => {
                message!["internal error, please report it: ", words]
            }
            None => words,
        }
    }

    /// Gives it a place, with which its message then begins.
    pub fn at(self, place: Place) -> Self {
        self.reword(|why| message![&place, ": ", why]).about(place)
    }

    /// Gives it a place that its message names already.
    pub(crate) fn about(mut self, place: Place) -> Self {
        self.0.place = Some(place);
        self
    }

    /// Puts words round the message, unless the fault is not of the user's making.
    pub(crate) fn reword(mut self, words: impl FnOnce(Message) -> Message) -> Self {
        if self.cause().is_input() || self.cause().is_limit() {
            self.0.message = words(self.0.message);
        }
        self
    }

    /// Says what failed, where the file or the stream that failed had no name.
    pub(crate) fn doing(mut self, what: impl Into<Message>) -> Self {
        self.0.message = what.into();
        self
    }

    /// Its own words, and what the operating system said.
    pub(crate) fn into_parts(self) -> (String, Option<io::Error>) {
        (self.0.message.spell(Setting::quoted), self.0.source)
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.message().spell(Setting::quoted))
    }
}

impl std::error::Error for Fault {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.0.source.as_ref().map(|source| source as _)
    }
}

/// A result that breaks a limit of the certificate format.
pub(crate) fn unstorable(why: eliminant_certificates::FormatError) -> Fault {
    Cause::Size.fault(format!("the result does not fit in a certificate: {why}"))
}
