//! Actions, predicates and `superClass`, which are code in the language that ANTLR generates.

use crate::finding::{Check, Findings, Place, nearest};
use crate::syntax::{At, Predicate};
use grammar_tables::hash::distinct;

/// What one file has of it.
#[derive(Default)]
pub(super) struct HostCode {
    pub first_action: Option<Place>,
    pub super_class: Option<Place>,
    /// The text of each, without its braces and outer white space.
    pub predicates: Vec<At<String>>,
}

/// Reports the code in `files` that may change the language, but for the predicates that have `values`.
/// If the grammar `is_partial`, some files could not be read.
pub(super) fn check(
    files: &[&HostCode],
    values: &[Predicate],
    is_partial: bool,
    findings: &mut Findings,
) {
    let predicates = || files.iter().flat_map(|file| &file.predicates);
    for Predicate { text, .. } in values {
        if !is_partial && predicates().all(|found| found != text) {
            let near = nearest(&text.value, predicates().map(|found| &found.value[..]));
            let advice = near.map_or(
                "write its text without the braces and the `?`, or remove it".into(),
                |near| format!("did you mean {near:?}?"),
            );
            findings.error(
                text.place,
                format!("no grammar file has the predicate {:?}; {advice}", text.value),
            );
        }
    }

    let open: Vec<_> =
        predicates().filter(|found| values.iter().all(|it| it.text != **found)).collect();
    let super_class = files.iter().find_map(|file| file.super_class);
    let settings = || {
        let texts = distinct(open.iter().map(|found| &found.value));
        let settings: Vec<_> = texts.iter().map(|text| format!("{text:?} = true")).collect();
        format!("`#[predicates({})]`", settings.join(", "))
    };
    const RISK: &str = "which is code in another language and may change what the grammar accepts";
    match (super_class, open.first()) {
        (Some(place), first) => findings.report(Check::HostCode, place, || {
            let others = first.map_or(String::new(), |_| {
                format!(
                    " and take predicates for true, but for those that you make false in {}",
                    settings()
                )
            });
            format!(
                "this is a `superClass`, {RISK}; remove it, or add `#[allow(host_code)]` to \
                 pass over all such code{others}"
            )
        }),
        (None, Some(first)) => findings.report(Check::HostCode, first.place, || {
            format!(
                "this is a predicate, {RISK}; give each its value, `true` or `false`, in {}, \
                 or add `#[allow(host_code)]` to take them all for true",
                settings()
            )
        }),
        (None, None) => {
            if let Some(place) = files.iter().find_map(|file| file.first_action) {
                findings.at_most_warn(Check::HostCode, place, || {
                    "this action is passed over, as are any others".into()
                });
            }
        }
    }
}
