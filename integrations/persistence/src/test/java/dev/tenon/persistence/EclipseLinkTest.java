package dev.tenon.persistence;

class EclipseLinkTest extends JpaModuleContract {
  EclipseLinkTest() {
    super(Jpa.ECLIPSELINK);
  }
}
