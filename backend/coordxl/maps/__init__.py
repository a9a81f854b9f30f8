"""The map about an earth station: its zones and horizon, and the territories and stations that it affects."""
