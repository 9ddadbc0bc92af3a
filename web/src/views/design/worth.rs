//! The table of what each sensor is worth.

use alpaga::driver::{SensorWorth, Worth};
use yew::prelude::*;

use crate::views::parts::words::with_code;

pub fn worth_table(worth: &Worth) -> Html {
    let row = |sensor: &SensorWorth| {
        let [without, with, gain] = worth.figures(sensor);
        html! {
            <tr>
                <th scope="row"><code>{&sensor.name}</code>{" "}<span class="faint">{if sensor.is_seen { "seen" } else { "hidden" }}</span></th>
                <td>{without}</td><td>{with}</td><td><strong>{gain}</strong></td>
            </tr>
        }
    };
    html! {<>
        <p>{with_code(&worth.sentence())}</p>
        <div class="grid" tabindex="0" role="group" aria-label="The table of sensors">
            <table class="worth" aria-label="What each sensor is worth">
                <thead><tr>for heading in ["Sensor", "Without it", "With it", "Worth to her"] { <th scope="col">{heading}</th> }</tr></thead>
                <tbody>{for worth.sensors.iter().map(row)}</tbody>
            </table>
        </div>
    </>}
}
