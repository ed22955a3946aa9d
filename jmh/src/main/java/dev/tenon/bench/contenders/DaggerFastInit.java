package dev.tenon.bench.contenders;

/** Dagger in its fastInit mode. */
public class DaggerFastInit extends Dagger {
  public DaggerFastInit() {
    super(component());
  }

  // By name, because that component is compiled after this class.
  private static Services component() {
    try {
      return (Services)
          Class.forName("dev.tenon.bench.fastinit.DaggerFastApp").getMethod("create").invoke(null);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("The fastInit component was not compiled", e);
    }
  }
}
