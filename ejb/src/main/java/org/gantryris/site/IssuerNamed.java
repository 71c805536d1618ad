package org.gantryris.site;

/** Fired inside the change that gives the site its first issuer of patient IDs. */
public record IssuerNamed(String issuer) {}
