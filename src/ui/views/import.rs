//! How a topology's columns were read, to be corrected before it is opened.

use crate::scenario::topology::{Column, Import, Meaning};
use crate::ui::actions::{documents, import};
use crate::ui::state::{Importing, State, as_sentence};
use crate::ui::widgets::{button, choice, hint, table_head};
use yew::prelude::*;

const LINKS_SHOWN: usize = 5;

fn row(import: &Import, index: usize, column: &Column) -> Html {
    let (meanings, units) = (import.meanings(), column.meaning.units());
    let names =
        meanings.iter().map(|it| as_sentence(it.name()).trim_end_matches('.').to_owned()).collect();
    let current = meanings.iter().position(|&it| it == column.meaning).unwrap_or(0);
    let meaning = choice(
        &format!("Meaning of {}", column.name),
        "bare",
        names,
        current,
        move |state, chosen| import::change(state, |import| import.choose(index, meanings[chosen])),
    );
    let current = units.iter().position(|&it| it == column.unit).unwrap_or(0);
    let unit = choice(
        &format!("Unit of {}", column.name),
        "bare",
        units.iter().map(|&it| it.to_owned()).collect(),
        current,
        move |state, chosen| {
            import::change(state, |import| import.columns[index].choose_unit(units[chosen]))
        },
    );
    let doubt = column.doubtful().filter(|_| column.is_figure()).map(|value| {
        let options =
            vec![format!("{value} means…"), value.replace([',', '.'], ""), value.replace(',', ".")];
        let current = column.has_thousands.map_or(0, |it| if it { 1 } else { 2 });
        choice(&format!("What {value} means"), "bare", options, current, move |state, chosen| {
            import::change(state, |import| {
                import.columns[index].has_thousands = (chosen > 0).then_some(chosen == 1)
            })
        })
    });
    html! {
        <tr>
            <th scope="row">{ &column.name }<small>{ column.sample.join("; ") }</small></th>
            <td>{ meaning }</td>
            <td>if column.needs_unit() { { unit } }{ for doubt }</td>
        </tr>
    }
}

fn outcome(importing: &Importing) -> Html {
    let network = match &importing.network {
        Ok(network) => network,
        Err(problem) => {
            return html! {
                <p class="refusal" role="alert">{ as_sentence(&problem.to_string()) }</p>
            };
        }
    };
    let links =
        network.scenario.network().into_iter().flat_map(|spec| &spec.links).take(LINKS_SHOWN);
    let rows = links.map(|link| {
        let cost = link
            .cost_back
            .map_or(link.cost.to_string(), |back| format!("{}, and {back} back", link.cost));
        vec![
            format!("{} – {}", link.from, link.to),
            cost,
            link.delay.to_string(),
            format!("{}/s", link.bandwidth),
        ]
    });
    html! {
        <>
            <h3>{ "The first links" }</h3>
            { crate::ui::widgets::table(&["Link", "Cost", "Delay", "Bandwidth"], rows.collect(), None) }
            <h3>{ "What was assumed or left out" }</h3>
            <ul>{ for network.notes.iter().map(|note| html! { <li>{ note }</li> }) }</ul>
        </>
    }
}

pub fn view(state: &State) -> Html {
    let Some(importing @ Importing { import, network }) = &state.importing else {
        return Html::default();
    };
    // An attribute with no figures, such as a colour, can be nothing of a link's.
    let is_open_to_choice = |(_, column): &(usize, &Column)| {
        column.has_figures
            || column.meaning != Meaning::LeftOut
            || import.meanings().contains(&Meaning::From)
    };
    let rows = import
        .columns
        .iter()
        .enumerate()
        .filter(is_open_to_choice)
        .map(|(index, column)| row(import, index, column));
    let accept = |state: &mut State| {
        let opened = import::accept(state);
        documents::tell(state, "the network", opened);
    };
    html! {
        <main class="lab import">
            <section class="card">
                <h2 tabindex="-1">{ "Is this what the columns mean?" }</h2>
                { hint("Correct any meaning or unit that is wrong. Nothing has been opened yet.") }
                <table class="facts choices-of-columns">
                    { table_head(&["Column", "Meaning", "Unit"]) }
                    <tbody>{ for rows }</tbody>
                </table>
                <div class="actions">
                    if network.is_ok() { { button("Open the network", "primary", accept) } }
                    { button("Cancel", "", |state| state.importing = None) }
                </div>
                { outcome(importing) }
            </section>
        </main>
    }
}
