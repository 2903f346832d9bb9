use std::io::sink;
use std::sync::LazyLock;

use eliminant::algebra::{Export, Format};
use eliminant::base::{CertificateForm, Context, Convert, Destination, Result};
use eliminant::certificates::Certificate;
use eliminant::circuit::{Compute, read_polynomial};
use eliminant::rigidity::read_graph;
use tempfile::NamedTempFile;

use crate::Case;

/// Of nine million terms.
fn large() -> &'static Certificate {
    static LARGE: LazyLock<Certificate> = LazyLock::new(|| {
        let circuit = read_graph("banana8+56").unwrap();
        Context::default().run(Compute::new(&circuit)).unwrap().certificate
    });
    &LARGE
}

pub const CASES: &[Case] = &[
    ("files: preparation, which is no job", |_| {
        large();
        Ok(())
    }),
    ("files: export", |cx| export(Destination::writer(sink()), cx)),
    ("files: convert", |cx| {
        cx.run(Convert::new(large(), CertificateForm::Json, Destination::writer(sink()))).map(drop)
    }),
    ("files: export and read back", |cx| {
        let file = NamedTempFile::new().unwrap();
        export(Destination::open(Some(file.path()))?, cx)?;
        read_polynomial(&file, cx).map(drop)
    }),
];

fn export(output: Destination, cx: &Context) -> Result<()> {
    cx.run(Export::new(large(), Format::Text, output)).map(drop)
}
