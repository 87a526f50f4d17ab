//! Which files of a crate use which, as far as its text shows.

use std::collections::{BTreeMap, BTreeSet};
use std::{fs, path::Path};

/// The names from the root of the crate down to a module or an item.
pub type Route = Vec<String>;

/// The code of each module, without comments and tests.
pub struct Files(BTreeMap<Route, File>);

struct File {
    /// What its `use` declarations name, as written.
    imports: Vec<Route>,
    rest: String,
    /// The names of its items.
    defined: BTreeSet<String>,
}

struct Method<'a> {
    /// The name of its type.
    owner: &'a str,
    name: &'a str,
}

impl Files {
    pub fn read(source: &Path) -> Self {
        let (mut files, mut pending) = (BTreeMap::new(), vec![(source.to_owned(), Route::new())]);
        while let Some((folder, outer)) = pending.pop() {
            for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
                let name = path.file_stem().unwrap().to_str().unwrap().to_owned();
                let inner = [&outer[..], std::slice::from_ref(&name)].concat();
                match &name[..] {
                    _ if path.is_dir() => pending.push((path, inner)),
                    "tests" => {}
                    "lib" | "mod" => drop(files.insert(outer.clone(), File::read(&path))),
                    _ => drop(files.insert(inner, File::read(&path))),
                }
            }
        }
        Self(files)
    }

    pub fn modules(&self) -> impl Iterator<Item = &Route> {
        self.0.keys()
    }

    /// The other files that define what `module` uses. To pass a name on is not to use it.
    pub fn used_by(&self, module: &Route) -> BTreeSet<Route> {
        let File { imports, rest, .. } = &self.0[module];
        let paths = rest.split(|it: char| !(is_in_word(it) || it == ':'));
        let paths = paths.filter(|path| path.contains("::")).map(route);
        let words = BTreeSet::from_iter(rest.split(|it| !is_in_word(it)));
        let imports = imports.iter().filter(|path| words.contains(&path.last().unwrap()[..]));
        let named = imports.cloned().chain(paths).filter_map(|path| self.home(module, &path));

        // A method that is not beside its type needs no import.
        let folder = |module: &Route| module[..module.len().saturating_sub(1)].to_vec();
        let is_near = |other: &Route| [module.clone(), folder(module)].contains(&folder(other));
        // What follows `.0` is another type's.
        let own = rest.replace(".0.", "");
        let is_called =
            |Method { owner, name }| words.contains(owner) && own.contains(&format!(".{name}("));
        let with_methods = self.0.iter().filter(|(other, file)| {
            is_near(other) && file.foreign_methods().into_iter().any(is_called)
        });
        let used = named.chain(with_methods.map(|(other, _)| other.clone()));
        used.filter(|other| other != module).collect()
    }

    /// The file that defines what `module` calls `path`, if that is in this crate.
    fn home(&self, module: &Route, path: &[String]) -> Option<Route> {
        let (first, rest) = path.split_first()?;
        let child = [&module[..], &path[..1]].concat();
        let next = match &first[..] {
            "crate" => Route::new(),
            // Generated code has these too, before a list.
            "super" if rest.is_empty() => return None,
            "super" => module[..module.len().checked_sub(1)?].to_vec(),
            _ if self.0.contains_key(&child) => child,
            _ => {
                let import = self.0[module].imports.iter().find(|it| it.last() == Some(first));
                return match import.filter(|it| it[0] != *first) {
                    Some(import) => self.home(module, &[import, rest].concat()),
                    None => self.0[module].defined.contains(first).then(|| module.clone()),
                };
            }
        };
        if rest.is_empty() { Some(next) } else { self.home(&next, rest) }
    }
}

impl File {
    fn read(path: &Path) -> Self {
        let text = fs::read_to_string(path).unwrap();
        let lines = text.lines().take_while(|&line| line != "#[test]" && line != "mod tests {");
        let mut lines = lines.filter(|line| !line.trim_start().starts_with("//"));
        let (mut imports, mut rest) = (Vec::new(), String::new());
        while let Some(line) = lines.next() {
            let visibilities = ["use ", "pub use ", "pub(crate) use ", "pub(super) use "];
            match visibilities.iter().find_map(|it| line.strip_prefix(it)) {
                Some(start) => {
                    let mut tree = start.to_owned();
                    while !tree.ends_with(';') {
                        tree += lines.next().unwrap();
                    }
                    imports.extend(flatten(&tree));
                }
                None => rest = rest + line + "\n",
            }
        }
        let keywords = ["struct", "enum", "trait", "type", "fn", "const", "static"];
        let words = Vec::from_iter(rest.split(|it| !is_in_word(it)));
        let defined = words.windows(2).filter(|it| keywords.contains(&it[0]));
        Self { defined: defined.map(|it| it[1].to_owned()).collect(), imports, rest }
    }

    /// The methods that it adds, for other files, to types that it does not define.
    fn foreign_methods(&self) -> Vec<Method<'_>> {
        let (mut methods, mut foreign) = (Vec::new(), None);
        for line in self.rest.lines() {
            if let Some(head) = line.strip_prefix("impl") {
                let head = if head.starts_with('<') { head.split("> ").nth(1) } else { Some(head) };
                let owner = head.and_then(|it| it.trim().split([' ', '<']).next());
                foreign = owner.filter(|&it| !line.contains(" for ") && !self.defined.contains(it));
            } else if let Some((_, rest)) = line.split_once(" fn ")
                && let Some(owner) = foreign.filter(|_| line.starts_with("    pub"))
            {
                methods.extend(rest.split(['(', '<']).next().map(|name| Method { owner, name }));
            }
        }
        methods
    }
}

fn is_in_word(char: char) -> bool {
    char.is_alphanumeric() || char == '_'
}

fn route(path: &str) -> Route {
    let segments = path.split("::").map(|it| it.trim().trim_matches(':'));
    segments.filter(|it| !matches!(*it, "" | "self")).map(String::from).collect()
}

/// `a::{b, c::d};` as `a::b` and `a::c::d`.
fn flatten(tree: &str) -> Vec<Route> {
    let (mut paths, mut open) = (Vec::new(), Vec::new());
    for piece in tree.split_inclusive(['{', '}', ',', ';']) {
        let (path, sign) = piece.split_at(piece.len() - 1);
        if sign == "{" {
            open.push(route(path));
        } else if !path.trim().is_empty() {
            paths.push([open.concat(), route(path)].concat());
        }
        if sign == "}" {
            open.pop();
        }
    }
    paths
}
