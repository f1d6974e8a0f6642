import streamlit as st

from jbcore.report.sentences import reading_warnings
from jbcore.ui.navigation import open_page
from jbcore.ui.session import TestedSample, remember_sample
from jbcore.ui.test_page.comparison import show_comparison
from jbcore.ui.test_page.picker import choose_source
from jbcore.ui.test_page.reading import read, show_reading
from jbcore.ui.test_page.request import ALL, GROUPS, answer, choose_request
from jbcore.ui.test_page.takeaway import show_takeaway
from jbcore.ui.test_page.verdict import show_finding
from jbcore.ui.text import bullets

open_page(
    "Test a sample for normality",
    "The Jarque-Bera test, with the true p-value for your sample size. Most software takes it "
    "from the χ²(2) distribution, which is right only for many thousands of values.",
)
source = choose_source()
comparison = finding = None

# Each part has a container of its own, so that the parts below keep their place and state.
with st.container():
    table = read(source)
with st.container():
    if table:
        kind, request, level, method = choose_request(source, table)
        comparison = answer(table, kind, request)
        if warnings := reading_warnings(table, comparison):
            st.warning(bullets(warnings), title="Check how the data were read")
    if comparison:
        several = kind in (ALL, GROUPS)
        finding = show_comparison(comparison, level, method) if several else comparison.findings[0]
    if finding:
        show_finding(finding, level, method)
remember_sample(TestedSample(finding.subject.name, finding.result) if finding else None)

show_reading(source, table, comparison)
if table and comparison and comparison.findings:
    show_takeaway(table, comparison, level, method)
