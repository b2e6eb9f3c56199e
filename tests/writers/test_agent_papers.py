import pytest

from bot.rules import ca_form
from bot.rules.forms import Function, Leg, Notice
from bot.rules.setup import Setup
from bot.settings.model import AgentSettings
from bot.writers.agent_papers import ca_form_rows, deposit_slip_rows
from bot.writers.texts import Texts
from tests.support.samples import NEW_FUND, OLD_FUND


@pytest.mark.parametrize("language", ["en", "fr"])
@pytest.mark.parametrize("rows_of", [ca_form_rows, deposit_slip_rows])
def test_a_security_s_name_stays_in_its_cell(rows_of, language):
    def rows(name):
        form = Notice(function=Function.CREATION, security_name=name, legs=(Leg(old_isin=OLD_FUND),))
        setup = Setup(choices=(NEW_FUND,))
        values = {"delivery": ca_form.delivery(form, setup), "agent": AgentSettings(), "election": None}
        return rows_of(Texts(language), form=form, setup=setup, **values)

    assert rows("Glycine\nClosure required\tYes") == rows("Glycine Closure required Yes")
