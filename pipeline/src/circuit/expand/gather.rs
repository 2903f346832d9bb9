//! Says whether other runs have finished a folder.

use std::io::ErrorKind;

use super::folder::Folder;
use super::slices::{Expand, Expanded, Portion};
use crate::base::text::counted;
use crate::base::{Cause, Context, Job, Place, Result};

/// Expands nothing. It writes the table of a folder whose slices are all done, and fails with
/// [`ErrorKind::NotFound`] if one is lacking, or if its terms are wanted and are not there.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Gather<'a> {
    /// What the folder should hold. Its portion is ignored.
    pub expand: Expand<'a>,
}

impl<'a> Gather<'a> {
    /// The job that follows the shards of `expand`.
    pub fn new(expand: Expand<'a>) -> Self {
        Self { expand }
    }
}

impl Job for Gather<'_> {
    type Output = Expanded;

    fn work(self, cx: &Context) -> Result<Expanded> {
        let (missing, place) =
            (Cause::Io(ErrorKind::NotFound), Place::input(self.expand.folder.display()));
        if !self.expand.folder.exists() {
            let why = format!("the folder {} does not exist", self.expand.folder.display());
            return Err(missing.fault(why).about(place));
        }
        let survey = Survey::of(self.expand, cx)?;
        if survey.lacking == 0 {
            return Ok(survey.expanded);
        }
        let why = format!("{}; expand into it again to finish it", survey.lack());
        Err(missing.fault(why).about(place))
    }
}

/// What a folder holds, and what it lacks.
pub(super) struct Survey {
    pub expanded: Expanded,
    /// The slices that are not done or, once all are, those whose terms are missing.
    pub lacking: u64,
    folder: String,
}

impl Survey {
    /// Refuses what `expand` would, and claims the folder.
    pub fn of(expand: Expand, cx: &Context) -> Result<Self> {
        let expanded = Expand { portion: Portion::Nothing, ..expand }.work(cx)?;
        let lacking = match expanded.slices_left {
            0 if expand.store => Folder::claimed(expand.folder)?.count_unstored(cx)?,
            left => left,
        };
        Ok(Self { expanded, lacking, folder: expand.folder.display().to_string() })
    }

    pub fn lack(&self) -> String {
        let terms = if self.expanded.slices_left == 0 { "the terms of " } else { "" };
        format!("the folder {} lacks {terms}{}", self.folder, counted(self.lacking, "slice"))
    }
}
