//! Words for users that name a setting, which each front end spells in its own way.

macro_rules! settings {
    ($($variant:ident $name:literal,)*) => {
        /// An argument of a job, or of its context, that a message can name.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Setting {
            $(#[doc = concat!("`", $name, "`")] $variant,)*
        }

        impl Setting {
            /// Every setting.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The name of its field in the job, or of its value in the context.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }
    };
}

settings! {
    Action "action",
    Anchors "anchors",
    Cas "cas",
    Circuit "circuit",
    Digits "digits",
    Expand "expand",
    Factor "factor",
    Format "format",
    Gather "gather",
    Inner "inner",
    Instances "instances",
    Json "json",
    Limit "limit",
    MaxMemory "max_memory",
    Method "method",
    Modulus "modulus",
    Monomial "monomial",
    Name "name",
    Only "only",
    Order "order",
    Output "output",
    Pair "pair",
    Polish "polish",
    Prefer "prefer",
    Sample "sample",
    Seed "seed",
    Set "set",
    Shard "shard",
    Slurm "slurm",
    Squared "squared",
    Store "store",
    Threads "threads",
    Time "time",
    Tolerance "tolerance",
    Tree "tree",
    Var "var",
    Wait "wait",
    Formula "formula",
    Unexpanded "unexpanded",
}

impl Setting {
    /// How the library itself spells it.
    pub(super) fn quoted(self) -> String {
        format!("`{}`", self.name())
    }
}

/// A text with [`Setting`]s in it. It has no `Display`, so that none is lost by formatting.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Message {
    words: String,
    /// Each with its offset in the words.
    settings: Vec<(usize, Setting)>,
}

/// Joins texts, settings and messages: `message!["it is too large; raise ", Setting::MaxMemory]`.
macro_rules! message {
    ($($part:expr),* $(,)?) => {
        $crate::base::Message::default()$(.then($part))*
    };
}
pub(crate) use message;

impl Message {
    /// The text, with each setting as `spelling` names it.
    pub fn spell(&self, spelling: impl Fn(Setting) -> String) -> String {
        let mut text = self.words.clone();
        for &(offset, setting) in self.settings.iter().rev() {
            text.insert_str(offset, &spelling(setting));
        }
        text
    }

    /// The settings that it names, in order.
    pub fn settings(&self) -> impl Iterator<Item = Setting> {
        self.settings.iter().map(|&(_, setting)| setting)
    }

    pub(crate) fn then(mut self, more: impl Into<Self>) -> Self {
        let (start, more) = (self.words.len(), more.into());
        self.settings.extend(more.settings.iter().map(|&(at, setting)| (start + at, setting)));
        self.words.push_str(&more.words);
        self
    }
}

impl From<String> for Message {
    fn from(words: String) -> Self {
        Self { words, settings: Vec::new() }
    }
}

impl From<&str> for Message {
    fn from(words: &str) -> Self {
        words.to_owned().into()
    }
}

impl From<Setting> for Message {
    fn from(setting: Setting) -> Self {
        Self { words: String::new(), settings: vec![(0, setting)] }
    }
}

/// A size in words, as in `3.2 GB`.
pub(crate) fn bytes_in_words(bytes: f64) -> String {
    const UNITS: [&str; 6] = ["bytes", "kB", "MB", "GB", "TB", "PB"];
    let unit = ((bytes.log10() / 3.0) as usize).min(UNITS.len() - 1);
    match bytes / 1000f64.powi(unit as i32) {
        large if large >= 1000.0 => format!("{bytes:.0e} bytes"),
        small if small < 10.0 && unit > 0 => format!("{small:.1} {}", UNITS[unit]),
        value => format!("{value:.0} {}", UNITS[unit]),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn settings_keep_their_places_when_messages_are_joined() {
        let inner = message![Setting::Order, Setting::Seed, " ≠ `seed`"];
        let whole = message!["é: ", inner, " or ", Setting::MaxMemory];
        let spelt = whole.spell(|setting| setting.name().to_uppercase());
        assert_eq!(spelt, "é: ORDERSEED ≠ `seed` or MAX_MEMORY");
    }
}
