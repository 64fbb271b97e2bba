/** What is said: {@code Messages} to people, and {@code Reports} to scripts. */
package org.triscan.cli.messages;
