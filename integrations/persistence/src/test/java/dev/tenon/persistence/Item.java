package dev.tenon.persistence;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import jakarta.validation.constraints.PositiveOrZero;

@Entity(name = "Item")
@Table(name = "items")
public class Item {
  @Id int id;
  @PositiveOrZero int amount;

  protected Item() {}

  Item(int id) {
    this.id = id;
  }

  public int amount() {
    return amount;
  }
}
