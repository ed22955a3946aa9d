package dev.tenon.persistence;

class HibernateTest extends JpaModuleContract {
  HibernateTest() {
    super(Jpa.HIBERNATE);
  }
}
