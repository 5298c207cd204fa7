/** What every chip model provides, and what a board and a bench give it. Each family has a package below this one. */
package dev.blemu.core.chip;
