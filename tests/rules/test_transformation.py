from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bot.rules.transformation import Method, Side, Terms, transform

FULL, COMPLIANT = Method


@pytest.mark.parametrize(
    ("quantity", "new", "old", "amount", "price", "method", "expected"),
    [
        (100, 2, 1, 500, None, FULL, [("DVP", "seller", 200, 500)]),
        (100, 2, 1, None, None, FULL, [("FOP", "seller", 200, None)]),
        (22, 5, 3, 100, None, FULL, [("DVP", "seller", 36, 100)]),
        (22, 5, 3, 100, 9, FULL, [("DVP", "seller", 36, 100), ("PFOD", "seller", None, 6)]),
        (22, 5, 3, 100, 9000, FULL, [("DVP", "seller", 36, 100), ("PFOD", "seller", None, 6000)]),
        (2, 1, 3, 7, 9, FULL, [("PFOD", "buyer", None, 7), ("PFOD", "seller", None, 6)]),
        (2, 1, 3, None, 9, FULL, [("PFOD", "seller", None, 6)]),
        (2, 1, 3, 7, None, FULL, []),
        (22, 5, 3, 100, 9, COMPLIANT, [("DVP", "seller", 35, 100), ("PFOD", "seller", None, 15)]),
        (22, 5, 3, 100, None, COMPLIANT, [("DVP", "seller", 35, 100)]),
        (6, 2, 4, None, 10, COMPLIANT, [("FOP", "seller", 2, None), ("PFOD", "seller", None, 10)]),
    ],
)
def test_the_practice_s_examples_and_their_edges(quantity, new, old, amount, price, method, expected):
    terms = Terms(new=Decimal(new), old=Decimal(old), method=method, fraction_price=price and Decimal(price))
    outcome = transform(Decimal(quantity), amount and Decimal(amount), terms)
    assert [(one.type, one.from_, one.quantity, one.amount) for one in outcome.instructions] == expected


quantities = st.decimals("0.001", 10**12, places=3)
cash = st.none() | st.decimals("0.01", 10**9, places=2)
whole = st.integers(1, 10_000).map(Decimal)
any_terms = st.builds(
    Terms,
    new=whole,
    old=whole,
    method=st.sampled_from(Method),
    decimals=st.integers(0, 6),
    fraction_price=cash,
)


@given(quantities, any_terms)
def test_units_plus_fraction_are_the_exact_entitlement(quantity, terms):
    outcome = transform(quantity, None, terms)
    assert Fraction(outcome.new_quantity) + outcome.fraction == Fraction(quantity) * terms.ratio
    assert outcome.fraction >= 0
    if terms.method is FULL:
        assert outcome.fraction < Fraction(1, 10**terms.decimals)


@given(quantities, cash, any_terms)
def test_the_instructions_move_the_new_units_and_the_net_cash(quantity, amount, terms):
    outcome = transform(quantity, amount, terms)
    trade_cash = (amount or 0) if outcome.instructions else 0
    delivered = sum(one.quantity or 0 for one in outcome.instructions if one.from_ is Side.SELLER)
    paid_to_buyer = sum(
        (one.amount or 0) * (1 if (one.type, one.from_) == ("PFOD", Side.SELLER) else -1)
        for one in outcome.instructions
    )
    assert (delivered, paid_to_buyer) == (outcome.new_quantity, outcome.indemnity - trade_cash)
