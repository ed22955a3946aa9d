package dev.tenon.internal.support;

import dev.tenon.Teardown;

/** An {@code afterCommit} action of Tenon's own, after which no entity can have changed. */
public interface BookkeepingAction extends Teardown.Action {}
