-- Labels that the user wrote, each in the form by which it is looked up.
SELECT DISTINCT {{ label_key('label', label) }} AS label {% if with_priors %}, prior{% endif %}
FROM {{ given }} AS given
