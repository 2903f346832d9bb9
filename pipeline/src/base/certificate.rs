//! Certificates as files.

use std::io::Read;
use std::path::Path;

use eliminant_certificates::{Certificate, FormatError};
use serde::Serialize;

use super::stream::{Destination, Watched, failure, input_name, open};
use super::{Cause, Context, Job, Place, Result, Setting, message};

/// Reads a certificate in either form from a file, or from standard input for `-`, judging no
/// mathematics.
pub fn read_certificate(path: impl AsRef<Path>, cx: &Context) -> Result<Certificate> {
    let (path, name) = (path.as_ref(), input_name(path.as_ref()));
    let failed = |why| failure(&name, why).about(Place::input(&name));
    let refused = |why: FormatError| Cause::Syntax.fault(why.to_string()).at(Place::input(&name));
    // What a file says can take several times its own size in memory.
    let require_room = |size: u64| {
        let why = " is too large to read within the memory limit; raise ";
        let refusal = || Cause::Memory.fault(message![&*name, why, Setting::MaxMemory]);
        if size > cx.max_memory() / 8 { Err(refusal().about(Place::input(&name))) } else { Ok(()) }
    };

    // The start tells another kind of file, so an endless one is not read on.
    let (mut source, mut bytes) = (Watched(open(path).map_err(failed)?, cx), Vec::new());
    source.by_ref().take(1 << 16).read_to_end(&mut bytes).map_err(failed)?;
    if let Err(why @ FormatError::NotACertificate) = Certificate::from_bytes(&bytes) {
        return Err(refused(why));
    }
    if let Some(file) = path.metadata().ok().filter(|_| path != Path::new("-")) {
        require_room(file.len())?;
        bytes.reserve(file.len() as usize);
    }
    source.take(cx.max_memory() / 8).read_to_end(&mut bytes).map_err(failed)?;
    require_room(bytes.len() as u64)?;
    Certificate::from_bytes(&bytes).map_err(refused)
}

/// How a certificate is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum CertificateForm {
    /// Compact, in a `.cert` file.
    Binary,
    /// For people and scripts.
    Json,
}

impl CertificateForm {
    /// The form that a name asks for: `.cert`, or else `.json` or `-`.
    pub fn of_path(path: &Path) -> Result<Self> {
        match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            _ if path == Path::new("-") => Ok(Self::Json),
            Some("json") => Ok(Self::Json),
            Some("cert") => Ok(Self::Binary),
            _ => Err(Cause::Invalid
                .fault("the name does not say which form to write; end it in .cert or .json")
                .at(Place::input(path.display()))),
        }
    }
}

/// Writes a certificate in either form, losslessly, judging no mathematics.
#[non_exhaustive]
pub struct Convert<'a> {
    certificate: &'a Certificate,
    form: CertificateForm,
    output: Destination<'a>,
}

impl<'a> Convert<'a> {
    /// The job for a certificate.
    pub fn new(
        certificate: &'a Certificate,
        form: CertificateForm,
        output: Destination<'a>,
    ) -> Self {
        Self { certificate, form, output }
    }
}

/// What [`Convert`] has written.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Converted {
    /// The path, unless it went to a writer.
    pub file: Option<String>,
    /// Its form.
    pub form: CertificateForm,
}

impl Job for Convert<'_> {
    type Output = Converted;

    fn work(self, cx: &Context) -> Result<Converted> {
        let (file, form) = (self.output.name(), self.form);
        self.output.write_within(cx, |out| match form {
            CertificateForm::Binary => self.certificate.write_binary(out),
            CertificateForm::Json => self.certificate.write_json(out),
        })?;
        Ok(Converted { file, form })
    }
}
