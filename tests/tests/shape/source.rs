//! Which module names which, read from the tokens of a crate, those in macros included.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// The segments of a path below the root of the crate.
pub type Module = Vec<String>;

#[derive(Default)]
pub struct Source {
    modules: BTreeSet<Module>,
    /// What `use` brings into a module, by name, as it is written there.
    imports: BTreeMap<(Module, String), Vec<String>>,
    /// Every path as it is written, and where.
    paths: Vec<(Module, Vec<String>)>,
    /// The public items at the top of each module.
    public: BTreeSet<(Module, String)>,
    pub literals: Vec<(Module, String)>,
}

impl Source {
    pub fn read(folder: &Path) -> Self {
        let mut source = Self::default();
        source.add_folder(folder, &[]);
        source
    }

    /// From the names of modules, with `/` between their segments, and their texts.
    pub fn of(files: &[(&str, &str)]) -> Self {
        let mut source = Self::default();
        for (name, text) in files {
            source.add(&name.split('/').map(String::from).collect::<Module>(), text);
        }
        source
    }

    /// Each module with one in which something that it names is defined.
    pub fn uses(&self) -> BTreeSet<(Module, Module)> {
        let resolved = |(from, path): &(Module, Vec<String>)| {
            Some((from.clone(), self.home(from, path, 0)?)).filter(|(from, to)| from != to)
        };
        self.paths.iter().filter_map(resolved).collect()
    }

    fn add_folder(&mut self, folder: &Path, module: &[String]) {
        for entry in std::fs::read_dir(folder).unwrap() {
            let path = entry.unwrap().path();
            let stem = path.file_stem().unwrap().to_str().unwrap();
            let inner = [module, &[stem.into()]].concat();
            if path.is_dir() {
                self.add_folder(&path, &inner);
            } else if path.extension().is_some_and(|extension| extension == "rs") {
                let own = if ["mod", "lib", "main"].contains(&stem) { module } else { &inner };
                self.add(own, &std::fs::read_to_string(&path).unwrap());
            }
        }
    }

    fn add(&mut self, module: &[String], text: &str) {
        self.modules.extend((0..=module.len()).map(|length| module[..length].to_vec()));
        self.scan(module, text.parse().unwrap(), true);
    }

    fn scan(&mut self, module: &[String], tokens: TokenStream, is_top: bool) {
        let tokens: Vec<_> = tokens.into_iter().collect();
        let mut rest = &tokens[..];
        while let [first, after @ ..] = rest {
            rest = match (first, after) {
                (TokenTree::Ident(word), [name, TokenTree::Group(body), after @ ..])
                    if word == "mod" =>
                {
                    self.add(&[module, &[name.to_string()]].concat(), &body.stream().to_string());
                    after
                }
                (TokenTree::Ident(word), [kind, name, ..]) if word == "pub" && is_top => {
                    if ["fn", "struct", "enum", "trait", "type"].contains(&&*kind.to_string()) {
                        self.public.insert((module.to_vec(), name.to_string()));
                    }
                    after
                }
                (TokenTree::Ident(word), _) if word == "use" => self.path(module, &[], after, true),
                (TokenTree::Ident(_), _) => self.path(module, &[], rest, false),
                (TokenTree::Group(group), _) => {
                    self.scan(module, group.stream(), false);
                    after
                }
                (TokenTree::Literal(literal), _) => {
                    self.literals.push((module.to_vec(), literal.to_string()));
                    after
                }
                _ => after,
            };
        }
    }

    /// Records the path, or the tree of paths, at the start of the tokens, and returns the rest.
    fn path<'t>(
        &mut self,
        module: &[String],
        prefix: &[String],
        tokens: &'t [TokenTree],
        is_use: bool,
    ) -> &'t [TokenTree] {
        let is = |token: &TokenTree, text: &str| match token {
            TokenTree::Group(_) => false,
            _ => token.to_string() == text,
        };
        let (path, rest) = match tokens {
            [TokenTree::Group(group), rest @ ..] if group.delimiter() == Delimiter::Brace => {
                let branches: Vec<_> = group.stream().into_iter().collect();
                for branch in branches.split(|token| is(token, ",")) {
                    self.path(module, prefix, branch, is_use);
                }
                return rest;
            }
            [TokenTree::Ident(name), a, b, rest @ ..] if is(a, ":") && is(b, ":") => {
                return self.path(module, &[prefix, &[name.to_string()]].concat(), rest, is_use);
            }
            [name, rest @ ..] if is(name, "self") => (prefix.to_vec(), rest),
            [TokenTree::Ident(name), rest @ ..] => ([prefix, &[name.to_string()]].concat(), rest),
            // The line by which a room shows its released items, and uses none.
            [star, ..] if is(star, "*") && prefix == ["crate", "released", &module.join("/")] => {
                return tokens;
            }
            _ => (prefix.to_vec(), tokens),
        };
        if let (true, Some(last)) = (is_use, path.last()) {
            let name = match rest {
                [word, alias, ..] if is(word, "as") => alias.to_string(),
                _ => last.clone(),
            };
            self.imports.insert((module.to_vec(), name), path.clone());
        }
        if is_use || path.len() > 1 {
            self.paths.push((module.to_vec(), path));
        }
        rest
    }

    /// Where what a path names is defined, through any re-exports; `None` outside the crate.
    fn home(&self, from: &[String], path: &[String], depth: usize) -> Option<Module> {
        let mut at = from.to_vec();
        for (index, segment) in path.iter().enumerate() {
            let child = [&at[..], std::slice::from_ref(segment)].concat();
            let released = ([&["released".into()], &at[..]].concat(), segment.clone());
            match segment.as_str() {
                "crate" | "eliminant" if index == 0 => at.clear(),
                "self" => {}
                "super" => drop(at.pop()),
                _ if index + 1 == path.len() && self.public.contains(&released) => {
                    return Some(released.0);
                }
                _ if self.modules.contains(&child) => at = child,
                _ => match self.imports.get(&(at.clone(), segment.clone())) {
                    Some(import) if depth < 16 => {
                        return self.home(&at, &[import, &path[index + 1..]].concat(), depth + 1);
                    }
                    _ => return (index > 0).then_some(at),
                },
            }
        }
        Some(at)
    }
}
