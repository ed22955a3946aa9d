package dev.tenon.bench.contenders;

/** A contender that can also look services up by class at run time. */
public abstract class LookupContender extends Contender {
  public abstract Object singletonByClass();

  public abstract Object scopedByClass();
}
