//! A slice table in the folder: kept, copied from the folder of an expansion, or expanded.

use std::fs;
use std::num::NonZeroU64;
use std::path::Path;
use std::time::Instant;

use eliminant_certificates::Certificate;
use eliminant_check::expansion::{Error, Part, read_table};

use super::folder::{Folder, graph, unchecked};
use super::list::{Item, List};
use super::{Finished, SliceTable};
use crate::base::stream::cannot_read;
use crate::base::{Cause, Context, Fault, Job, Place, Result, Setting, message, read_certificate};
use crate::circuit::expand::{FORMULA, TABLE};
use crate::circuit::{Expand, Portion, checked};

/// Lets the circuits of the list that a finished expansion is of take their table from it.
pub(super) fn offer(expansion: &Path, list: &mut List, cx: &Context) -> Result<()> {
    let refuse = |why| Err(Cause::Invalid.fault(why).at(Place::input(expansion.display())));
    let file = Some(expansion.join(FORMULA)).filter(|file| file.is_file());
    let certificate = file.map(|file| read_certificate(file, cx)).transpose()?;
    let Some(Certificate::Formula(formula)) = certificate else {
        return refuse(message!["this is not a folder that `eliminant expand` has filled"]);
    };
    let circuit = graph(&formula.circuit);
    if !expansion.join(TABLE).is_file() {
        return refuse(message![format!(
            "the expansion is unfinished, as it has no {TABLE}; run `eliminant expand` on it again"
        )]);
    }
    if !list.take_table(&circuit, expansion) {
        let why = format!("it holds the expansion of {circuit}, whose table is not asked for; ");
        return refuse(message![
            why,
            "list the circuit with these labels, and add ",
            Setting::Expand
        ]);
    }
    Ok(())
}

/// Refuses a table that is out of reach, without expanding a slice.
pub(super) fn admit(item: &Item, roots: usize, folder: &Folder, cx: &Context) -> Result<()> {
    let [table, work] = [item.table_file(), item.work_folder()].map(|name| folder.path(&name));
    match [&table, &work].into_iter().find(|path| path.exists()) {
        Some(stray) if roots > 1 => Err(Cause::Invalid.fault(format!(
            "a formula with {roots} roots has no expansion; move or delete {}",
            stray.display()
        ))),
        None if roots == 1 && item.expansion.is_none() => {
            Expand { portion: Portion::Nothing, ..Expand::new(&item.circuit, &work) }.work(cx)?;
            remove(&work)
        }
        _ => Ok(()),
    }
}

/// Leaves the table of a formula with one root in the folder, once the checker has accepted all of
/// it, or a sample.
pub(super) fn tabulate(
    item: &Item,
    formula: &Certificate,
    sample: Option<NonZeroU64>,
    folder: &Folder,
    announce: &dyn Fn(&Finished),
    cx: &Context,
) -> Result<SliceTable> {
    let (file, work) = (&item.table_file(), folder.path(&item.work_folder()));
    let part = sample.map_or(Part::All, |count| Part::Sample(count.get()));
    // Stores the text if it checks.
    let accept = |text: &[u8], finished: Finished| -> Result<Result<_, String>> {
        let start = Instant::now();
        let verdict = checked::table(formula, text, part, &item.circuit, cx);
        let checked = match verdict.map_err(|fault| unchecked(file, fault))? {
            Ok(checked) => checked,
            Err(flaw) => return Ok(Err(flaw)),
        };
        let (checking, blake3) = (start.elapsed(), folder.write(file, text)?);
        remove(&work)?;
        let (whole, slices, slices_checked) =
            (checked.whole, checked.slices, checked.slices_checked);
        let sample = (!whole).then_some([slices_checked, slices]);
        announce(&Finished { checking, sample, ..finished });
        let (file, terms) = (file.clone(), checked.terms);
        Ok(Ok(SliceTable { file, blake3, terms, slices, whole, slices_checked }))
    };
    let finished = Finished::new(file, None, Default::default());
    let older = Some(folder.path(file)).filter(|path| path.exists());
    let older = older.as_deref().map(read).transpose()?;

    if let Some(expansion) = &item.expansion {
        let path = expansion.join(TABLE);
        let text = read(&path)?;
        let flaw = older.filter(|older| *older != text).map(|_| "it differs".into());
        let verdict = accept(&text, Finished { copied: true, ..finished }.replacing(flaw))?;
        let rejected = |why| Cause::Invalid.fault(format!("the checker rejects it: {why}"));
        return verdict.map_err(|why| rejected(why).at(Place::input(path.display())));
    }
    let flaw = match older {
        None => None,
        // A sample would hardly notice.
        Some(older) if sample.is_some() && folder.is_listed_otherwise(file, &older) => {
            Some("it was changed since it was written".into())
        }
        Some(older) => match accept(&older, finished.clone())? {
            Ok(table) => return Ok(table),
            Err(flaw) => Some(flaw),
        },
    };
    let start = Instant::now();
    Expand::new(&item.circuit, &work).work(cx)?;
    let finished = Finished { computing: Some(start.elapsed()), ..finished }.replacing(flaw);
    accept(&read(&work.join(TABLE))?, finished)?
        .map_err(|why| Cause::Internal.fault(format!("the checker rejects a new {file}: {why}")))
}

fn read(table: &Path) -> Result<Vec<u8>> {
    read_table(table).map_err(|error| match error {
        Error::Unreadable(why) => cannot_read(&table.display().to_string(), why),
        other => Cause::Invalid.fault(other.to_string()).at(Place::input(table.display())),
    })
}

fn remove(work: &Path) -> Result<()> {
    let failed = |why| Fault::io(format!("cannot remove {}", work.display()), why);
    if work.exists() { fs::remove_dir_all(work).map_err(failed) } else { Ok(()) }
}
