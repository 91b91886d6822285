//! The languages that the environment asks for.

/// POSIX says which variable names the locale of messages. gettext takes the list in `LANGUAGE` instead, unless
/// that locale is C.
pub(super) fn locales_in(environment: impl Fn(&str) -> Option<String>) -> Vec<String> {
    let variable = |name| environment(name).filter(|value| !value.is_empty());
    let Some(locale) = ["LC_ALL", "LC_MESSAGES", "LANG"]
        .into_iter()
        .find_map(variable)
    else {
        return Vec::new();
    };
    if matches!(locale.split('.').next(), Some("C" | "POSIX")) {
        return Vec::new();
    }
    match variable("LANGUAGE") {
        Some(list) => list.split(':').map(str::to_owned).collect(),
        None => vec![locale],
    }
}

#[cfg(test)]
mod tests {
    use super::locales_in;

    #[test]
    fn the_variables_rank_as_in_posix_and_gettext() {
        for (environment, expected) in [
            ("", ""),
            ("LANG=es_ES", "es_ES"),
            ("LANG=es_ES LC_MESSAGES=en_GB", "en_GB"),
            ("LC_MESSAGES=en_GB LC_ALL=es_MX", "es_MX"),
            ("LANG=es_ES LC_ALL= LANGUAGE=", "es_ES"),
            ("LANG=en_GB LANGUAGE=ca:es", "ca es"),
            ("LANG=es_ES LC_ALL=C LANGUAGE=es", ""),
            ("LANG=C.UTF-8 LANGUAGE=es", ""),
            ("LANGUAGE=es", ""),
        ] {
            let locales = locales_in(|name| {
                let mut variables = environment
                    .split(' ')
                    .filter_map(|pair| pair.split_once('='));
                let (_, value) = variables.find(|(given, _)| *given == name)?;
                Some(value.to_owned())
            });
            assert_eq!(locales.join(" "), expected, "{environment}");
        }
    }
}
