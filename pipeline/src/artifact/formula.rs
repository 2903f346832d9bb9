//! A formula in the folder.

use std::time::Instant;

use eliminant_certificates::Certificate;

use super::folder::{Folder, unchecked};
use super::list::{Content, Item};
use super::{Finished, FormulaEntry, slices};
use crate::base::{Cause, Context, Job, Result};
use crate::circuit::{FindFormula, checked};

/// Leaves a verified formula of this circuit in the folder. One whose table is past a limit is
/// refused before it is written, so that the list can go on without it.
pub(super) fn certify(
    item: &Item,
    folder: &Folder,
    announce: &dyn Fn(&Finished),
    cx: &Context,
) -> Result<FormulaEntry> {
    let (file, start) = (item.file.as_str(), Instant::now());
    // Only the search tells whether an older file is what a fresh run writes.
    let fresh = FindFormula::new(&item.circuit).work(cx)?.certificate;
    let computing = Some(start.elapsed());
    let check = |certificate: &Certificate| -> Result<_> {
        cx.progress("checking", 0, 0);
        let start = Instant::now();
        let verdict = checked::formula(certificate, &item.circuit, cx);
        Ok(verdict.map_err(|fault| unchecked(file, fault))?.map(|claim| (claim, start.elapsed())))
    };
    let older = match folder.certificate(file, cx.max_memory())? {
        None => Err(None),
        Some(Err(damage)) => Err(Some(damage.to_string())),
        Some(Ok(older)) => check(&older)?.map(|proved| (proved, older == fresh)).map_err(Some),
    };
    let (claim, finished) = match older {
        Ok(((claim, checking), usual)) => {
            (claim, Finished::kept(file, checking, usual && folder.is_binary(file)))
        }
        Err(flaw) => {
            let rejected =
                |why| Cause::Internal.fault(format!("the checker rejects a new {file}: {why}"));
            let (claim, checking) = check(&fresh)?.map_err(rejected)?;
            (claim, Finished::new(file, computing, checking).replacing(flaw))
        }
    };
    if item.content == Content::Table {
        slices::admit(item, claim.roots, folder, cx)?;
    }
    if finished.computing.is_some() {
        folder.create(file)?.write(|out| fresh.write_binary(out))?;
    }
    let entry = FormulaEntry {
        name: item.name.clone(),
        file: file.into(),
        blake3: folder.hash(file)?,
        circuit: item.circuit.clone(),
        degree: claim.degree,
        roots: claim.roots,
        table: None,
    };
    announce(&finished);
    Ok(entry)
}

/// Reads it again: all the formulas of a list may not fit in memory together.
pub(super) fn read(entry: &FormulaEntry, folder: &Folder, cx: &Context) -> Result<Certificate> {
    match folder.certificate(&entry.file, cx.max_memory())? {
        Some(Ok(certificate)) if folder.hash(&entry.file)? == entry.blake3 => Ok(certificate),
        _ => Err(Cause::Invalid.fault(format!("{} was changed during the run", entry.file))),
    }
}
