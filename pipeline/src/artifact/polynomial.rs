//! A polynomial in the folder, with its terms written out.

use std::time::Instant;

use eliminant_certificates::Certificate;

use super::folder::{Folder, unchecked};
use super::list::Item;
use super::{Entry, Finished, published, report};
use crate::base::{Cause, Context, Result, Setting, message};
use crate::circuit::compute::follow;
use crate::circuit::estimate::require_memory;
use crate::circuit::planner::plan;
use crate::circuit::{Method, Summary, summary};
use crate::rigidity::Tree;

/// The tree to follow, unless the circuit is too large.
pub(super) fn tree(item: &Item, cx: &Context) -> Result<Tree> {
    cx.progress("planning", 0, 0);
    let advice = message![
        "\n",
        Setting::Formula,
        " looks for its formula, which needs no terms, and ",
        Setting::Expand,
        " adds the slice table."
    ];
    require_memory(&item.circuit, cx).map_err(|fault| match fault.cause() {
        Cause::Memory => fault.reword(|why| message![why, advice]),
        _ => fault,
    })?;
    plan(&item.circuit, cx)
}

/// Leaves a verified certificate of this circuit in the folder.
pub(super) fn certify(
    item: &Item,
    tree: &Tree,
    folder: &Folder,
    method: Method,
    announce: &dyn Fn(&Finished),
    cx: &Context,
) -> Result<(Certificate, Entry)> {
    let file = item.file.as_str();
    let check = |certificate: &Certificate| {
        cx.progress("checking", 0, 0);
        let start = Instant::now();
        let verdict = summary::check(certificate, &item.circuit, cx);
        verdict.map(|verdict| (verdict, start.elapsed())).map_err(|fault| unchecked(file, fault))
    };
    let finish = |certificate, summary: Summary, finished: Finished| {
        let entry = Entry {
            name: item.name.clone(),
            file: file.into(),
            blake3: folder.hash(file)?,
            agrees_with_paper: published::agrees(&summary),
            summary,
        };
        announce(&finished);
        Ok((certificate, entry))
    };

    let flaw = match folder.certificate(file, cx.max_memory())? {
        None => None,
        Some(Err(damage)) => Some(damage.to_string()),
        Some(Ok(older)) => match check(&older)? {
            (Ok(summary), checking) => {
                let usual =
                    report::tree_of(&older).as_ref() == Some(tree) && folder.is_binary(file);
                return finish(older, summary, Finished::kept(file, checking, usual));
            }
            (Err(flaw), _) => Some(flaw),
        },
    };

    let start = Instant::now();
    let certificate = follow(tree, method, cx)?.certificate;
    let computing = Some(start.elapsed());
    let (summary, checking) = check(&certificate)?;
    let summary = summary
        .map_err(|why| Cause::Internal.fault(format!("the checker rejects a new {file}: {why}")))?;
    folder.create(file)?.write(|out| certificate.write_binary(out))?;
    finish(certificate, summary, Finished::new(file, computing, checking).replacing(flaw))
}
